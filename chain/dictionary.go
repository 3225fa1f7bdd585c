package chain

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A dictionary is the first part of a chain: the numbers that the rest, which is
// Horner's rule, adds in. It has two addition sequences. One is of small numbers.
// The other is of the lengths of runs of ones, since 2^(a+b) - 1 is
// (2^a - 1)·2^b + (2^b - 1).
//
// Bos and Coster, "Addition chain heuristics", 1989.
type dictionary struct {
	small []int // rising from 1; each is a sum of two before it

	// Each run is the longest so far, extended by the longest that is no longer
	// than its wish. The first extends the longest run among the small numbers.
	wishes []int
}

// maxSmall bounds the small numbers.
const maxSmall = 1 << 14

func (d *dictionary) set(from *dictionary) {
	d.small, d.wishes = append(d.small[:0], from.small...), append(d.wishes[:0], from.wishes...)
}

// windowDictionary returns that of sliding windows of the width, and runs that keep doubling.
func windowDictionary(width, longestRun int) *dictionary {
	d := &dictionary{small: []int{1}}
	for odd := 3; odd < 1<<width; odd += 2 {
		if odd == 3 {
			d.small = append(d.small, 2)
		}
		d.small = append(d.small, odd)
	}
	for run := width; 2*run <= longestRun; run *= 2 {
		d.wishes = append(d.wishes, longestRun)
	}
	return d
}

// addends returns the places of two small numbers that add up to the i-th, the same
// one twice if it can, and whether there are any.
func (d *dictionary) addends(i int) (x, y int, ok bool) {
	for x, y = i-1, 0; y <= x; {
		switch sum := d.small[x] + d.small[y]; {
		case sum > d.small[i]:
			x--
		case sum < d.small[i]:
			y++
		default:
			if half, found := slices.BinarySearch(d.small, d.small[i]/2); found && d.small[i]%2 == 0 {
				return half, half, true
			}
			return x, y, true
		}
	}
	return 0, 0, false
}

// A run is 2^length - 1. Unless it is a small number, it is the run before it extended by another.
type run struct{ length, extension int }

// runs appends the dictionary's runs of up to the longest length, shortest first.
func (d *dictionary) runs(list []run, longest int) []run {
	for _, value := range d.small {
		if value&(value+1) == 0 {
			list = append(list, run{length: bits.Len(uint(value))})
		}
	}
	for _, wish := range d.wishes {
		last := list[len(list)-1].length
		at := len(list) - 1
		for at >= 0 && (list[at].length > wish || last+list[at].length > longest) {
			at--
		}
		if at >= 0 {
			list = append(list, run{last + list[at].length, list[at].length})
		}
	}
	return list
}

// mutate makes a small random change.
func (d *dictionary) mutate(r *rand.Rand, t *target) {
	if t.longestRun >= 12 && r.IntN(4) == 0 {
		d.mutateRuns(r, t)
		return
	}
	switch r.IntN(8) {
	case 0:
		d.remove(r)
	case 1:
		d.insert(r)
	case 2:
		d.remove(r)
		d.insert(r)
		fallthrough
	default:
		d.remove(r)
		d.insert(r)
	}
	// Drop what can no longer be made.
	for i := 1; i < len(d.small); i++ {
		if _, _, ok := d.addends(i); !ok {
			d.small, i = slices.Delete(d.small, i, i+1), i-1
		}
	}
}

func (d *dictionary) remove(r *rand.Rand) {
	if len(d.small) > 1 {
		i := 1 + r.IntN(len(d.small)-1)
		d.small = slices.Delete(d.small, i, i+1)
	}
}

func (d *dictionary) insert(r *rand.Rand) {
	for range 8 {
		x, y := d.small[r.IntN(len(d.small))], d.small[r.IntN(len(d.small))]
		if r.IntN(6) == 0 {
			y = x
		}
		// An even sum that is no doubling seldom helps.
		if sum := x + y; sum < maxSmall && (sum%2 == 1 || x == y || r.IntN(3) == 0) {
			if at, found := slices.BinarySearch(d.small, sum); !found {
				d.small = slices.Insert(d.small, at, sum)
				return
			}
		}
	}
}

func (d *dictionary) mutateRuns(r *rand.Rand, t *target) {
	var room [32]run
	runs := d.runs(room[:0], t.longestRun)
	for range 1 + r.IntN(2) {
		wish, at := runs[r.IntN(len(runs))].length, r.IntN(len(d.wishes)+1)
		if r.IntN(3) == 0 {
			wish = t.longestRun
		}
		switch choice := r.IntN(3); {
		case at == len(d.wishes) || choice == 0:
			if len(d.wishes) < len(runs) {
				d.wishes = slices.Insert(d.wishes, at, wish)
			}
		case choice == 1:
			d.wishes = slices.Delete(d.wishes, at, at+1)
		default:
			d.wishes[at] = wish
		}
	}
}
