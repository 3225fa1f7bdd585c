//go:build !purego

package mont

// maxUnrolled is the longest modulus, in words, that has straight-line code.
const maxUnrolled = 8

// unrolled is the ADX kernel for up to maxUnrolled words.
type unrolled struct{ fullWords }

func (unrolled) mul(r *Ring, z, x, y []Word) {
	n := r.size
	mulUnrolled(&z[:n][0], &x[:n][0], &y[:n][0], &r.constants[0], n, r.k0)
}

func (unrolled) sqr(r *Ring, z, x []Word, times int) {
	// Assembly cannot be preempted. This many squarings take under 100 µs.
	const perCall = 512
	n := r.size
	for ; times > 0; times -= perCall {
		sqrUnrolled(&z[:n][0], &x[:n][0], &r.constants[0], n, r.k0, min(times, perCall))
		x = z
	}
}

// strips is the ADX kernel for any length.
type strips struct{ fullWords }

func (strips) mul(r *Ring, z, x, y []Word) {
	reduceADX(&z[:r.size][0], &r.product(x, y)[0], &r.constants[0], r.size, r.k0)
}

func (strips) sqr(r *Ring, z, x []Word, times int) {
	for range times {
		reduceADX(&z[:r.size][0], &r.square(x)[0], &r.constants[0], r.size, r.k0)
		x = z
	}
}

// reduceADX is the twin of reduceGo, for n ≥ 1.
//
//go:noescape
func reduceADX(z, t, m *Word, n int, k0 Word)

// mulUnrolled sets z = x·y/R mod m, for 1 ≤ n ≤ maxUnrolled.
//
//go:noescape
func mulUnrolled(z, x, y, m *Word, n int, k0 Word)

// sqrUnrolled is mulUnrolled of x by itself, repeated on z, times ≥ 1 in all.
//
//go:noescape
func sqrUnrolled(z, x, m *Word, n int, k0 Word, times int)
