// Package startup asks for huge pages for the heap, since page faults are a fifth of a short
// run. Importing it has that effect, so only a program should. It never changes an answer.
//
// It imports next to nothing, so that it is initialized before the packages that allocate.
package startup
