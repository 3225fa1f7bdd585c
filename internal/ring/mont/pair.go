package mont

import "github.com/binpow/binpow/internal/ring"

// A pair is two multipliers of one layout that take turns, so that the processor
// can start a product of one while the other's ends. An element is one of each,
// and the second starts at a whole vector.
type pair struct {
	Layout
	each      [2]SecretMultiplier
	sizeOfOne int // words in an element of one
}

// NewPair returns a Multiplier with a in its first lane, and b in its second.
func NewPair(a, b SecretMultiplier, arena *ring.Memory) SecretMultiplier {
	k := ring.Take[pair](arena)
	k.Layout, k.each = *a.Shape(), [2]SecretMultiplier{a, b}
	k.Lanes, k.sizeOfOne, k.Gap = 2, k.Size, WholeVectors(k.Size)
	k.Size = 2 * k.Gap
	return k
}

func (*pair) ConstantTime() {}

func (k *pair) of(x []Word, lane int) []Word { return x[lane*k.Gap:][:k.sizeOfOne] }

func (k *pair) Multiply(z, x, y, scratch []Word) {
	for i, one := range k.each {
		one.Multiply(k.of(z, i), k.of(x, i), k.of(y, i), scratch)
	}
}

func (k *pair) Square(z, x, scratch []Word) {
	for i, one := range k.each {
		one.Square(k.of(z, i), k.of(x, i), scratch)
	}
}

func (k *pair) Execute(z, table []Word, program []ring.Step, scratch []Word) {
	if len(table) > k.Size {
		ring.Interpret(k, z, table, program, scratch)
		return
	}
	// A call for each step would cost more than the overlap gains, so each lane runs the whole program.
	for i, one := range k.each {
		one.Execute(k.of(z, i), k.of(table, i), program, scratch)
	}
}

func (k *pair) Pack(z []Word, i int, x []Word) { k.each[i].Pack(k.of(z, i), 0, x) }
func (k *pair) LimbOf(x Word) Word             { return k.each[0].LimbOf(x) }
func (k *pair) Finish(z, x []Word, i int)      { k.each[i].Finish(z, k.of(x, i), 0) }

func (k *pair) Subtract(z, x, c, m []Word, i int, spare []Word) {
	k.each[i].Subtract(k.of(z, i), k.of(x, i), k.of(c, i), k.of(m, i), 0, spare)
}

func (k *pair) SetUnit(z []Word) {
	for i, one := range k.each {
		one.SetUnit(k.of(z, i))
	}
}
