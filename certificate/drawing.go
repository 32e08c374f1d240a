package certificate

import (
	"errors"
	"fmt"

	"github.com/ksmart/ksmart/network"
)

// drawing is a map of the fibers that has been confirmed to lie in the plane. Its points are
// nodes, and overpasses at which fibers cross without meeting. Each segment joins two points, and
// is all or part of a fiber.
type drawing struct {
	points  []point
	pointOf map[network.NodeID]int
	fiberOf []network.FiberID // by segment
	ends    []end             // 2s and 2s+1 are those of segment s

	cornerOf []int // by face: the first of its corners
	// largestFace is the first of those with the most corners.
	largestFace int
}

type point struct {
	node   network.NodeID
	isNode bool
	around []int // the ends that are here, in the order in which they leave
}

// end is where a segment meets a point. It also stands for the corner just before it.
type end struct {
	point int
	next  int // the following end around the point
	face  int // of the corner
}

// otherEnd returns the far end of the same segment.
func otherEnd(e int) int { return e ^ 1 }

// readDrawing confirms that a drawing is of the instance's fibers, and is plane. It uses no
// position: an order of the segments around each point says all that matters.
func readDrawing(d *design, listed *listing, given *Drawing) (*drawing, error) {
	if len(given.Segments) > maxSegments {
		return nil, tooLarge("it has more than %d segments", maxSegments)
	}
	w := &drawing{pointOf: map[network.NodeID]int{}, ends: make([]end, 2*len(given.Segments))}
	for _, name := range given.Segments {
		fiber, err := lookUpOne("fiber", d.index.Fibers, name)
		if err != nil {
			return nil, err
		}
		if _, isListed := listed.fiberPlace[fiber]; !isListed {
			return nil, fmt.Errorf("fiber %q belongs to none of the listed risks", name)
		}
		w.fiberOf = append(w.fiberOf, fiber)
	}
	if err := w.readPoints(d, given.Points); err != nil {
		return nil, err
	}
	for p := range w.points {
		if err := w.checkFibersAt(d, &w.points[p]); err != nil {
			return nil, err
		}
	}
	return w, w.checkPlane()
}

// readPoints confirms that each segment has just two ends, and each node at most one point.
func (w *drawing) readPoints(d *design, points []Point) error {
	if len(points) == 0 {
		return errors.New("it has no point")
	}
	endsMet := make([]int, len(w.fiberOf))
	for at, given := range points {
		p := point{isNode: given.Node != ""}
		if p.isNode {
			var err error
			if p.node, err = lookUpOne("node", d.index.Nodes, given.Node); err != nil {
				return err
			}
			if _, isDrawn := w.pointOf[p.node]; isDrawn {
				return fmt.Errorf("node %q is drawn twice", given.Node)
			}
			w.pointOf[p.node] = at
		}
		if len(given.Around) == 0 {
			return fmt.Errorf("point %d has no segment", at)
		}
		for _, segment := range given.Around {
			if segment < 0 || segment >= len(endsMet) || endsMet[segment] == 2 {
				return fmt.Errorf("segment %d does not exist, or has more than two ends", segment)
			}
			p.around = append(p.around, 2*segment+endsMet[segment])
			endsMet[segment]++
		}
		for i, e := range p.around {
			w.ends[e] = end{point: at, next: p.around[(i+1)%len(p.around)]}
		}
		w.points = append(w.points, p)
	}
	for segment, count := range endsMet {
		if count != 2 {
			return fmt.Errorf("segment %d has fewer than two ends", segment)
		}
	}
	return nil
}

// checkFibersAt confirms that a node has one segment of each of its fibers and no other, and that
// each fiber that enters an overpass leaves it again.
//
// Any segments have an even number of points at which an odd number of them end. So if one end of a
// fiber is drawn, the other is too, and its segments lead there and touch no other node. A lightpath
// that starts at a drawn node stays in the drawing. A fiber may also have closed curves through
// overpasses. Those count as a part of any path that rides it, and do no harm: the argument needs
// only that an even number of a path's segments end at each point but its two ends.
func (w *drawing) checkFibersAt(d *design, p *point) error {
	segments := map[network.FiberID]int{}
	for _, e := range p.around {
		segments[w.fiberOf[e/2]]++
	}
	if !p.isNode {
		for _, e := range p.around {
			if fiber := w.fiberOf[e/2]; segments[fiber]%2 != 0 {
				return fmt.Errorf("fiber %q ends at an overpass", d.Fibers[fiber].Name)
			}
		}
		return nil
	}
	own := d.fibersAt[p.node] // without self-loops, which no lightpath rides
	for _, fiber := range own {
		if segments[fiber] != 1 {
			return fmt.Errorf("fiber %q is not drawn once at node %q", d.Fibers[fiber].Name, d.Nodes[p.node].Name)
		}
	}
	if len(own) != len(p.around) {
		return fmt.Errorf("a fiber is drawn at node %q that does not lead away from it", d.Nodes[p.node].Name)
	}
	return nil
}

// checkPlane traces the faces, and confirms Euler's formula.
//
// The orders around the points of a connected graph lay it on a closed surface. Points less
// segments plus faces is 2 on the sphere, and less on any other.
func (w *drawing) checkPlane() error {
	if len(w.spanningTree().order) != len(w.points) {
		return errors.New("it is not connected")
	}
	isTraced, mostCorners := make([]bool, len(w.ends)), 0
	for _, p := range w.points {
		for _, first := range p.around {
			corners := 0
			for e := first; !isTraced[e]; e = w.ends[otherEnd(e)].next {
				isTraced[e], w.ends[e].face = true, len(w.cornerOf)
				corners++
			}
			if corners > mostCorners {
				w.largestFace, mostCorners = len(w.cornerOf), corners
			}
			if corners > 0 {
				w.cornerOf = append(w.cornerOf, first)
			}
		}
	}
	if len(w.points)-len(w.fiberOf)+len(w.cornerOf) != 2 {
		return fmt.Errorf("it is not plane: it has %d points, %d segments and %d faces", len(w.points), len(w.fiberOf), len(w.cornerOf))
	}
	return nil
}

// faceAt returns the face of a point's own corner, which is the one before its first segment.
func (w *drawing) faceAt(point int) int { return w.ends[w.points[point].around[0]].face }
