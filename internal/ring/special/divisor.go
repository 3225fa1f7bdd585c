package special

import (
	"math/big"
	"sync"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/euclid"
	"github.com/binpow/binpow/internal/ring"
)

// A search has the temporaries of MultipleOf.
type search struct {
	euclid.Workspace
	cofactor, multiple big.Int
}

var searches = sync.Pool{New: func() any { return new(search) }}

// MultipleOf returns a multiple d·m that has a Form, where m is odd and d has at most the given words, or nil
// if there is none. That serves for a number such as (2^p + 1)/3, or what is left of 2^p - 1 without its known factors.
//
// Then d·m is ±c in all its lowest words, so two more of those than d has show d.
func MultipleOf(m []Word, words int, arena *ring.Memory) []Word {
	s := searches.Get().(*search)
	defer searches.Put(s)
	d := arith.Resize(&s.cofactor, words)
	found := s.ShortMultiple(d, m[:words+2])
	if s.cofactor.SetBits(d); !found || d[0]&1 == 0 {
		return nil
	}
	multiple := s.multiple.Mul(&s.cofactor, new(big.Int).SetBits(m)).Bits()
	if _, ok := FormOf(multiple); !ok {
		return nil
	}
	return arena.Number(multiple, len(multiple))
}

// Divisor returns arithmetic mod m that works under a multiple of m, and reduces only what leaves.
func Divisor(m []Word, multiple ring.Modulus[ring.Ring], arena *ring.Memory) ring.Modulus[ring.Ring] {
	k := ring.Take[divisor](arena)
	k.Modulus, k.m = multiple, m
	return k
}

type divisor struct {
	ring.Modulus[ring.Ring]
	m []Word
}

func (k *divisor) Ring(mem *ring.Memory) ring.Ring {
	r := ring.Take[divisorRing](mem)
	r.Ring, r.m, r.mem, r.number[0] = k.Modulus.Ring(mem), k.m, mem, mem.Take(len(k.m))
	return r
}

type divisorRing struct {
	ring.Ring
	m      []Word
	mem    *ring.Memory
	number [1][]Word
}

func (r *divisorRing) Leave(x ring.Element) [][]Word {
	arith.Set(r.number[0], r.mem.Remainder(r.Ring.Leave(x)[0], 0, r.m))
	return r.number[:]
}
