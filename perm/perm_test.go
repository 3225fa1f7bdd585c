package perm

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/internal/test/testnum"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func TestPowAgainstEngine(t *testing.T) {
	src := testnum.New(1)
	for round := range 1000 {
		images := src.Perm(src.IntN(60))
		p, n := must(New(images)), src.Below(1+src.IntN([]int{shortPowerBits + 1, 200}[round%2]))
		if src.IntN(2) == 0 {
			n.Neg(n)
		}
		before := new(big.Int).Set(n)
		got, want := must(p.Pow(n)), must(binpow.PowBig(Group{}, p, n))
		if !got.Equal(want) || got.Len() != p.Len() || n.Cmp(before) != 0 || !slices.Equal(p.Images(), images) {
			t.Fatalf("%v^%v = %v, want %v", images, before, got, want)
		}
	}
}

func TestOrderIsTheFirstReturn(t *testing.T) {
	src := testnum.New(2)
	for range 300 {
		p, order := must(New(src.Perm(src.IntN(20)))), int64(1)
		for q := p; !q.Equal(Perm{}); q = q.Compose(p) {
			order++
		}
		if got := p.Order(); got.Cmp(big.NewInt(order)) != 0 {
			t.Fatalf("%v has the order %d, not %v", p, order, got)
		}
	}
}

// Cycles of every length up to 1413 fill a million entries with the most lengths that there can be.
func TestMillionEntries(t *testing.T) {
	const longest = 1413
	var images []int
	for length := 1; length <= longest; length++ {
		first := len(images)
		for i := range length {
			images = append(images, first+(i+1)%length)
		}
	}
	n := testnum.New(3).Uniform(1_000_000)
	got := must(must(New(images)).Pow(n.Neg(n)))
	for length := 1; length <= longest; length += 7 {
		first, turn := length*(length-1)/2, new(big.Int).Mod(n, big.NewInt(int64(length)))
		if want := first + int(turn.Int64()); got.At(first) != want {
			t.Fatalf("%d goes to %d, want %d", first, got.At(first), want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, images := range [][]int{{1}, {-1}, {0, 0}, {1, 2, 1}, {math.MinInt}, {math.MaxInt}} {
		if _, err := New(images); !errors.Is(err, ErrNotPermutation) {
			t.Errorf("New(%v) gives %v", images, err)
		}
	}
	if _, err := (Perm{}).Pow(nil); !errors.Is(err, ErrArgument) {
		t.Errorf("a nil exponent gives %v", err)
	}
}

func TestValuesAreNotShared(t *testing.T) {
	images := []int{1, 0, 3, 2}
	p := must(New(images))
	cycles := p.Cycles()
	clear(images)
	clear(p.Images())
	clear(append(cycles[0], 9))
	if p.String() != "[1 0 3 2]" || !slices.Equal(cycles[1], []int{2, 3}) {
		t.Errorf("got %v and %v", p, cycles)
	}
}

func BenchmarkPow(b *testing.B) {
	src := testnum.New(4)
	p, n := must(New(src.Perm(1_000_000))), src.Uniform(1_000_000)
	for b.Loop() {
		must(p.Pow(n))
	}
}
