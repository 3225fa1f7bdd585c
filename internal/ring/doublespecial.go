package ring

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
)

// doubleSpecial is [special] with the limbs and the plain product of [doubles]. An element of x is
// any number that is congruent to x/k and has p + 2 limbs, where B^p = 2^(n+s) is the first power
// of the limb base from 2^n up.
//
// Cut a product into l, of p limbs; h, of p - 1; and five more. Then k times it is congruent to
//
//	k·l ∓ c·2^s·h + the sum of each of those five times a row, k·B^j mod m
//
// k is one limb and c·2^s two, so a column sums eight products. Each of the three parts is
// at most about 2^32·B^(p+1). So the top limb stays below 2^35, and a product has 2p + 4 limbs.
type doubleSpecial struct {
	doubles
	words *special // the way in and out
	p     int
}

// foldRows is the products in a column.
const foldRows = 3 + asmspec.FoldedTops

func newDoubleSpecial(words *special, lanes int, home *Memory) *doubleSpecial {
	k := take[doubleSpecial](home)
	k.words = words
	for length := words.n; k.limbs < k.p+2; length = doublesBits(k.vectors, k.limbBits, lanes) + 1 {
		k.setShape(words.m, length, lanes, home)
		k.p = (words.n + k.limbBits - 1) / k.limbBits
	}
	k.table = home.Number(nil, foldRows*k.size)
	set := func(row, column int, factor Word) { k.table[(column/lanes*foldRows+row)*lanes+column%lanes] = factor }

	limbs, shifted := home.Take(k.size), home.Number([]Word{Word(words.c)}, 2)
	if arith.AddMul(shifted, home.Number(shifted, 2), 1<<(k.p*k.limbBits-words.n)-1); words.plus {
		arith.Negate(shifted)
	}
	k.split(limbs[:2], shifted)
	for i := range k.p {
		if set(0, i, wordOf(float64(words.k))); i > 0 {
			set(1, i-1, limbs[0])
			set(2, i, limbs[1])
		}
	}
	power, shift := []Word{Word(words.k)}, (2*k.p-1)*k.limbBits
	for row := 3; row < foldRows; row, shift = row+1, k.limbBits {
		power = home.Number(home.remainder(power, shift, words.m), len(words.m))
		k.split(limbs, power)
		for i, limb := range limbs {
			set(row, i, limb)
		}
	}
	return k
}

func (k *doubleSpecial) Len() int { return k.size }

func (k *doubleSpecial) Ring(mem *Memory) Ring {
	r := take[doubleSpecialRing](mem)
	*r = doubleSpecialRing{k, k.words.field(mem), mem.Take(k.scratchLen), mem.Take(arith.Words(k.bits()))}
	return r
}

type doubleSpecialRing struct {
	k               *doubleSpecial
	words           *specialRing
	scratch, number []Word
}

func (r *doubleSpecialRing) Enter(z Element, xs ...[]Word) {
	x := r.number[:len(r.k.m)]
	r.words.Enter(x, xs...)
	r.k.pack(z, 0, x)
}

func (r *doubleSpecialRing) Leave(x Element) [][]Word {
	m, number := r.k.m, r.number
	r.k.join(number, x, 0)
	negative := int(number[len(number)-1]) < 0
	if negative {
		arith.Negate(number)
	}
	arith.Set(number, r.words.mem.remainder(number, 0, m))
	if number = number[:len(m)]; negative && !arith.IsZero(number) {
		arith.Sub(number, m, number)
	}
	return r.words.Leave(number)
}

func (r *doubleSpecialRing) Len() int            { return r.k.size }
func (r *doubleSpecialRing) One(z Element)       { r.Enter(z, plainOnes[:]...) }
func (r *doubleSpecialRing) Normalize(Element)   {}
func (r *doubleSpecialRing) Sub(z, x, c Element) { r.k.sub(z, x, c, nil, 0, nil) }
func (r *doubleSpecialRing) Mul(z, x, y Element) { r.mul(z, x, y, r.scratch) }
func (r *doubleSpecialRing) Sqr(z, x Element)    { r.mul(z, x, x, r.scratch) }

func (r *doubleSpecialRing) Run(z Element, table []Word, program []Step) {
	interpret(r, z, table, program, r.scratch)
}

func (r *doubleSpecialRing) sqr(z, x, scratch []Word) { r.mul(z, x, x, scratch) }

func (r *doubleSpecialRing) mul(z, x, y, scratch []Word) {
	k, product, fold := r.k, productDoubles4, foldDoubles4
	if k.lanes == 8 {
		product, fold = productDoubles8, foldDoubles8
	}
	product(nil, &x[:k.size][0], &y[:k.size][0], &k.constants[0], nil, &scratch[0], k.vectors, 0, 0)
	fold(&z[:k.size][0], &k.constants[0], &k.table[0], &scratch[0], k.vectors, k.p)
}
