// Package process runs a program in a scratch directory, so that neither the
// directory nor any process that the program starts outlives the run.
package process

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// Scratch is a temporary directory in which one program can be run, once.
type Scratch struct {
	dir    string
	family *family
}

// NewScratch makes the directory. The caller must close it.
func NewScratch() (*Scratch, error) {
	dir, err := filepath.Abs(filepath.Join(os.TempDir(), "ksmart-"+rand.Text()))
	if err != nil {
		return nil, err
	}
	// The family comes first, so that the directory is never without a guard.
	family, err := newFamily(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot guard a child process: %w", err)
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		family.close()
		return nil, err
	}
	return &Scratch{dir, family}, nil
}

// Close removes the directory.
func (s *Scratch) Close() {
	// A leftover is no reason to discard an answer.
	_ = os.RemoveAll(s.dir)
	s.family.close()
}

// Write creates a file. The writer that fill receives fails once ctx ends.
func (s *Scratch) Write(ctx context.Context, name string, fill func(io.Writer) error) error {
	file, err := os.Create(filepath.Join(s.dir, name))
	if err != nil {
		return err
	}
	return errors.Join(fill(interruptible{ctx, file}), file.Close())
}

// Read hands a file to parse. The reader fails once ctx ends.
func (s *Scratch) Read(ctx context.Context, name string, parse func(*bufio.Reader) error) error {
	file, err := os.Open(filepath.Join(s.dir, name))
	if errors.Is(err, os.ErrNotExist) {
		return fmt.Errorf("it wrote no %s", name)
	} else if err != nil {
		return err
	}
	return errors.Join(parse(bufio.NewReaderSize(interruptible{ctx, file}, 1<<16)), file.Close())
}

type interruptible struct {
	ctx  context.Context
	file *os.File
}

func (i interruptible) Read(data []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.file.Read(data)
}

func (i interruptible) Write(data []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.file.Write(data)
}

// Command says what to run.
type Command struct {
	Path      string
	Arguments []string
	// Environment replaces ours, unless it is nil.
	Environment []string
	// MaxOutput is the number of bytes beyond which the program is killed.
	MaxOutput int64
}

// Exit describes a program that ended of its own accord.
type Exit struct {
	Code int
	// Output is standard output and standard error together.
	Output []byte
}

// Unexpected returns an error that quotes the end of the output.
func (e Exit) Unexpected() error {
	const quoted = 200
	output := bytes.TrimSpace(e.Output)
	return fmt.Errorf("it exited with code %d after printing %q", e.Code, output[max(0, len(output)-quoted):])
}

// Run runs a program in the directory, and then kills whatever it started. Death
// by a signal is an error.
func (s *Scratch) Run(ctx context.Context, command Command) (Exit, error) {
	// With a pipe of its own, exec would wait for every grandchild that holds it.
	reader, writer, err := os.Pipe()
	if err != nil {
		return Exit{}, err
	}
	defer func() { _ = reader.Close() }()
	cmd := exec.CommandContext(ctx, command.Path, command.Arguments...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = s.dir, command.Environment, writer, writer
	err = s.family.start(cmd)
	_ = writer.Close()
	if err != nil {
		return Exit{}, err
	}

	ended := make(chan error)
	go func() {
		err := cmd.Wait()
		s.family.kill()
		ended <- err
	}()
	// A daemon that has left the family may still hold the pipe.
	defer context.AfterFunc(ctx, func() { _ = reader.Close() })()
	output, readErr := io.ReadAll(io.LimitReader(reader, command.MaxOutput+1))
	if int64(len(output)) > command.MaxOutput {
		readErr = fmt.Errorf("it printed more than %d bytes", command.MaxOutput)
	}
	if readErr != nil {
		s.family.kill()
	}
	err = <-ended

	switch {
	case ctx.Err() != nil:
		return Exit{}, ctx.Err()
	case readErr != nil:
		return Exit{}, readErr
	case cmd.ProcessState == nil || !cmd.ProcessState.Exited():
		return Exit{}, fmt.Errorf("it died: %w", err)
	}
	return Exit{cmd.ProcessState.ExitCode(), output}, nil
}
