package main

import (
	"context"
	"math/big"
	"slices"

	"filippo.io/bigmod"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/consttime"
)

// The peers take constant time too, except where a row says otherwise. Those of a product of powers,
// a fixed base or a factored modulus have no such call, and take the plain powers.
var secretCalls = []call{
	{"consttime.Exp", "%d bits", []int{64, 256, 2048}, 1024, 3, func(bits int) []entrant {
		s := newSecretProblem(bits)
		return append(s.powerPeers(openssl.MontConsttime), expEntrant(ourName, s.list(), consttime.Exp))
	}},
	{"consttime.Exp", "%d bits, exponent 65537, beside math/big's variable time", []int{256, 2048}, 2048, 2, func(bits int) []entrant {
		return besideBigExp(shape{bits, oddModulus, constant(65537), fullBase})
	}},
	{"consttime.Exp", "%d bits, even modulus, beside math/big's variable time", []int{256, 2048}, 1024, 3, func(bits int) []entrant {
		return besideBigExp(shape{bits, evenModulus, fullExponent, fullBase})
	}},
	{"consttime.Cache.Exp", "%d bits, a base that recurs", []int{256, 2048}, 1024, 3, func(bits int) []entrant {
		s := newSecretProblem(bits)
		ours := expEntrant(ourName, s.list(), new(consttime.Cache).Exp)
		ours.solve(3) // which makes the table
		return append(s.powerPeers(openssl.MontConsttimePrepared), ours)
	}},
	{"consttime.NewModulus", "%d bits", []int{256, 2048}, 2048, 2, func(bits int) []entrant {
		m := seeded(bits)
		data := m.Bytes()
		return append(setUpPeers(m), goEntrant(ourName, func() int { return must(consttime.NewModulus(data)).Size() }))
	}},
	{"consttime.NewSquareModulus", "a root of %d bits", []int{256, 2048}, 1024, 2, func(bits int) []entrant {
		n := random(fullShape(bits).source(), bits)
		data := n.SetBit(n, 0, 1).Bytes()
		return append(setUpPeers(n.Mul(n, n)), goEntrant(ourName, func() int { return must(consttime.NewSquareModulus(data)).Size() }))
	}},
	preparedPower("consttime.Modulus.Exp", []int{64, 256, 512, 2048}, func(s secretProblem) entrant {
		return secretEntrant(func() []byte { return must(s.mod.Exp(s.xs, s.ys)) })
	}),
	preparedPower("consttime.Modulus.ExpBig", []int{256, 2048}, func(s secretProblem) entrant {
		return expEntrant(ourName, s.list(), func(z, x, y, m *big.Int) *big.Int { return must(s.mod.ExpBig(z, x, y, m.BitLen())) })
	}),
	preparedPower("consttime.Modulus.ExpSigned", []int{256, 2048}, func(s secretProblem) entrant {
		return secretEntrant(func() []byte { return must(s.mod.ExpSigned(s.xs, s.ys, 0)) })
	}),
	preparedPower("consttime.Modulus.ExpLadder", []int{256, 2048}, func(s secretProblem) entrant {
		return secretEntrant(func() []byte { return must(s.mod.ExpLadder(s.xs, s.ys)) })
	}),
	preparedPower("consttime.FixedBase.Exp, consttime.FixedBase.ExpBig", []int{256, 2048}, func(s secretProblem) entrant {
		table := must(s.mod.NewFixedBase(s.xs, len(s.ys)))
		return secretEntrant(func() []byte { return must(table.Exp(s.ys)) })
	}),
	{"consttime.Modulus.NewFixedBase", "%d bits, and three powers", []int{256, 2048}, 1024, 3, func(bits int) []entrant {
		s := newSecretProblem(bits)
		return append(timesOver(3, s.powerPeers(openssl.MontConsttimePrepared)), secretEntrant(func() (z []byte) {
			table := must(s.mod.NewFixedBase(s.xs, len(s.ys)))
			for range 3 {
				z = must(table.Exp(s.ys))
			}
			return z
		}))
	}},
	{"consttime.Modulus.MultiExp, consttime.Modulus.MultiExpBig", "two powers of %d bits", []int{256, 2048}, 1024, 3, func(bits int) []entrant {
		s := newSecretProblem(bits)
		xs, ys := [][]byte{s.xs, big.NewInt(1).FillBytes(slices.Clone(s.xs))}, [][]byte{s.ys, s.ys}
		return append(timesOver(2, s.powerPeers(openssl.MontConsttimePrepared)), secretEntrant(func() []byte { return must(s.mod.MultiExp(xs, ys)) }))
	}},
	{"consttime.Batch", "eight powers of %d bits", []int{256, 2048}, 512, 3, func(bits int) []entrant {
		s := newSecretProblem(bits)
		jobs := slices.Repeat([]consttime.Job{{Base: s.xs, Exp: s.ys, Mod: s.m.Bytes()}}, 8)
		return append(timesOver(len(jobs), s.powerPeers(openssl.MontConsttime)), secretEntrant(func() []byte {
			return must(consttime.Batch(context.Background(), jobs))[len(jobs)-1].Value
		}))
	}},
	{"consttime.Factored.Exp, consttime.Factored.ExpBig", "two primes, %d bits in all", []int{512, 2048}, 512, 3, func(bits int) []entrant {
		s, factors := newFactoredSecret(bits)
		f := must(consttime.NewFactored(factors...))
		return append(s.powerPeers(openssl.MontConsttimePrepared), secretEntrant(func() []byte { return must(f.Exp(s.xs, s.ys)) }))
	}},
	{"consttime.NewFactored", "two primes, %d bits in all, with their tests", []int{512, 2048}, 512, 3, func(bits int) []entrant {
		_, factors := newFactoredSecret(bits)
		primes := seededKey(bits).Primes
		return []entrant{
			goEntrant(ourName, func() int { return must(consttime.NewFactored(factors...)).Size() }),
			goEntrant(opensslName, func() int { return openssl.TestSecret(primes[0]) + openssl.TestSecret(primes[1]) }),
		}
	}},
	{"consttime.Modulus.Mul", "%d bits, beside GMP's variable time", []int{256, 512, 1024, 2048, 4096}, 2048, 2, func(bits int) []entrant {
		s := newSecretProblem(bits)
		return []entrant{s.onGMP((*gmp.Operands).MulMod), secretEntrant(func() []byte { return must(s.mod.Mul(s.xs, s.ys)) })}
	}},
	{"consttime.Modulus.Inverse, consttime.Modulus.IsUnit", "%d bits", []int{256, 2048}, 2048, 2, func(bits int) []entrant {
		s := newSecretProblem(bits)
		return []entrant{s.onGMP((*gmp.Operands).SecretInverse), secretEntrant(func() []byte { return must(s.mod.Inverse(s.xs)) })}
	}},
	{"consttime.Inverse", "%d bits", []int{256, 2048}, 2048, 2, func(bits int) []entrant {
		s := newSecretProblem(bits)
		m := s.m.Bytes()
		return []entrant{s.onGMP((*gmp.Operands).SecretInverse), secretEntrant(func() []byte { return must(consttime.Inverse(s.xs, m)) })}
	}},
	besideBigInverse("%d bits", oddModulus, fullBase, 2),
	besideBigInverse("%d bits, even modulus", evenModulus, fullBase, 2),
	besideBigInverse("65537 under an even modulus of %d bits", evenModulus, constant(65537), 1),
}

// A secretProblem has its numbers as bytes too, and its modulus prepared. x has an inverse.
type secretProblem struct {
	problem
	xs, ys []byte
	mod    *consttime.Modulus
}

func newSecretProblem(bits int) secretProblem { return secretUnder(seeded(bits)) }

func secretUnder(m *big.Int) secretProblem {
	r := fullShape(m.BitLen() + 1).source()
	x, y := random(r, m.BitLen()-1), random(r, m.BitLen())
	for new(big.Int).ModInverse(x, m) == nil {
		x.Add(x, big.NewInt(1))
	}
	return secretProblem{problem{x, y, m}, x.Bytes(), y.Bytes(), must(consttime.NewModulus(m.Bytes()))}
}

func newFactoredSecret(bits int) (secretProblem, []consttime.Factor) {
	key := seededKey(bits)
	return secretUnder(key.N), []consttime.Factor{{Prime: key.Primes[0].Bytes(), Power: 1}, {Prime: key.Primes[1].Bytes(), Power: 1}}
}

func (p problem) list() []problem { return []problem{p} }

func (p problem) onGMP(operation func(*gmp.Operands, int)) entrant {
	o := gmp.NewOperands(p.x, p.y, p.m)
	return entrant{gmpName, 1, func(passes int) { operation(o, passes) }, func(int) *big.Int { return o.Answer() }, o.Free}
}

// powerPeers returns the constant-time powers of GMP and OpenSSL.
func (p problem) powerPeers(method openssl.Method) []entrant {
	return []entrant{p.onGMP((*gmp.Operands).SecretPower), opensslEntrant(p.list(), method)}
}

// timesOver makes each entrant solve its problem n times for one.
func timesOver(n int, es []entrant) []entrant {
	for i, e := range es {
		es[i].solve = func(passes int) { e.solve(n * passes) }
	}
	return es
}

// byteEntrant solves one problem, whose answer is a big-endian number. Reading that is not timed.
func byteEntrant(name string, solve func() []byte) entrant {
	var result []byte
	return entrant{name, 1, func(passes int) {
		for range passes {
			result = solve()
		}
	}, func(int) *big.Int { return new(big.Int).SetBytes(result) }, nil}
}

func secretEntrant(solve func() []byte) entrant { return byteEntrant(ourName, solve) }

// preparedPower is a call for one full power under a prepared modulus.
func preparedPower(names string, sizes []int, ours func(secretProblem) entrant) call {
	return call{names, "%d bits", sizes, 1024, 3, func(bits int) []entrant {
		s := newSecretProblem(bits)
		return append(s.powerPeers(openssl.MontConsttimePrepared), ours(s))
	}}
}

// setUpPeers prepare m, and answer with its length in bytes.
func setUpPeers(m *big.Int) []entrant {
	data := m.Bytes()
	return []entrant{
		goEntrant(bigmodName, func() int { return must(bigmod.NewModulus(data)).Size() }),
		loopingEntrant(opensslName, func(passes int) { openssl.SetUpSecret(m, passes) }, func() int { return len(data) }, nil),
	}
}

func besideBigExp(s shape) []entrant {
	ps := s.problems(1<<16, 1)
	return []entrant{bigEntrant(ps), expEntrant(ourName, ps, consttime.Exp)}
}

func besideBigInverse(work string, modulus, base form, order float64) call {
	return call{"consttime.ModInverse", work + ", beside math/big's variable time", []int{256, 2048}, 2048, order, func(bits int) []entrant {
		return inverseEntrants(shape{bits, modulus, constant(-1), base})
	}}
}
