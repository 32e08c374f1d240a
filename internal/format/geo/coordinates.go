package geo

import (
	"slices"

	"github.com/ksmart/ksmart/internal/format/jsonread"
	"github.com/ksmart/ksmart/internal/format/text"
	"github.com/ksmart/ksmart/network"
)

// shape is a GeoJSON geometry. A point is a line of one position.
type shape struct {
	kind  string
	lines [][]network.Position
}

const (
	pointKind = "Point"
	lineKind  = "LineString"
	linesKind = "MultiLineString"
)

func (s shape) isPoint() bool { return s.kind == pointKind && len(s.lines) > 0 }
func (s shape) isLine() bool  { return s.kind == lineKind || s.kind == linesKind }

func readShape(r *jsonread.Reader) (s shape) {
	var coordinates *jsonread.Reader // they may come before the type
	for key := range r.Object("a geometry") {
		switch key {
		case "type":
			s.kind = r.String(`the "type" of a geometry`)
		case "coordinates":
			coordinates = new(*r)
			r.Skip()
		default:
			r.Skip()
		}
	}
	if coordinates == nil {
		return s
	}
	switch s.kind {
	case pointKind:
		s.lines = [][]network.Position{{readPosition(coordinates)}}
	case "MultiPoint":
		if points := readLine(coordinates); len(points) == 1 { // as GIS programs save a point
			s = shape{pointKind, [][]network.Position{points}}
		}
	case lineKind:
		s.lines = [][]network.Position{readLine(coordinates)}
	case linesKind:
		s.lines = readLines(coordinates)
	}
	s.lines = slices.DeleteFunc(s.lines, func(line []network.Position) bool { return len(line) == 0 })
	r.Fail(coordinates.Err())
	return s
}

func readLines(r *jsonread.Reader) (lines [][]network.Position) {
	for range r.List("a list of lines") {
		lines = append(lines, readLine(r))
	}
	return lines
}

func readLine(r *jsonread.Reader) (line []network.Position) {
	for range r.List("a line") {
		line = append(line, readPosition(r))
	}
	return line
}

func readPosition(r *jsonread.Reader) network.Position {
	at := r.Here()
	var numbers [2]float64 // any height is left out
	count := 0
	for range r.List("a position") {
		if number := r.Number("a coordinate"); count < len(numbers) {
			numbers[count] = number
		}
		count++
	}
	if count < len(numbers) {
		r.Failf(at, "a position needs a longitude and a latitude")
	}
	return network.Position{X: numbers[0], Y: numbers[1]}
}

func swapped(p network.Position) network.Position { return network.Position{X: p.Y, Y: p.X} }

const longitudeFirst = "GeoJSON has the longitude first"

func (f *feature) requireOnEarth(origin text.Origin) error {
	for _, line := range f.lines {
		for _, p := range line {
			switch {
			case p.OnEarth():
			case swapped(p).OnEarth():
				return origin.Errorf(f.at, "%s has the latitude %v, so its coordinates may be swapped; %s", f, p.Y, longitudeFirst)
			default:
				return origin.Errorf(f.at, "%s has the point [%.10g, %.10g], which is no longitude and latitude; save the map in WGS 84 (EPSG:4326)", f, p.X, p.Y)
			}
		}
		if f.isLine() && len(line) < 2 {
			return origin.Errorf(f.at, "%s has only one point, but a line needs two", f)
		}
	}
	return nil
}
