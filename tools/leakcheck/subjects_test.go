//go:build linux && (amd64 || arm64)

package leakcheck

import (
	"bytes"
	"context"
	"crypto"
	"crypto/rsa"
	"math/big"
	"slices"

	"github.com/binpow/binpow/consttime"
	"github.com/binpow/binpow/fastrsa"
	"github.com/binpow/binpow/ffdh"
	"github.com/binpow/binpow/internal/secret"
	"github.com/binpow/binpow/internal/test/testnum"
	"github.com/binpow/binpow/prime"
)

// A subject is a call, and the secrets of each run. Those of one position are of one length.
type subject struct {
	runs [][][]byte
	call func(s [][]byte)
}

// prepare returns the work of one run. Its secrets are copies, which are at the same addresses in every run.
func (s subject) prepare(run int) func() {
	secrets := slices.Clone(s.runs[run])
	for i := range secrets {
		secrets[i] = bytes.Clone(secrets[i])
	}
	return func() { s.call(secrets) }
}

// must makes a failure a crash. A call that failed for every secret would show nothing.
func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func fill(size int, xs ...*big.Int) (list [][]byte) {
	for _, x := range xs {
		list = append(list, x.FillBytes(make([]byte, size)))
	}
	return list
}

// operands returns, for each run, a base, an exponent, an odd modulus and a unit, which share only their size.
func operands(size int) [][][]byte {
	src, bits := testnum.New(uint64(size)), 8*size
	zero, one, top, ones := new(big.Int), big.NewInt(1), testnum.Pow2(bits-1), testnum.Plus(testnum.Pow2(bits), -1)
	random := src.Uniform(bits)
	random.SetBit(random, 0, 1)
	return [][][]byte{
		fill(size, src.Uniform(bits), src.Uniform(bits), random, testnum.Plus(random, -2)),
		fill(size, zero, zero, one, one),
		fill(size, ones, ones, big.NewInt(3), top),
		fill(size, testnum.Plus(ones, -1), top, ones, testnum.Plus(ones, -1)),
		fill(size, testnum.Plus(top, 1), one, testnum.Plus(top, 1), big.NewInt(2)),
		fill(size, src.Below(bits), src.Below(bits), src.Odd(bits/2), one),
	}
}

// ends returns a few bytes from each end of x. A longer exponent would only repeat the same windows.
func ends(x []byte, each int) []byte { return slices.Concat(x[:each], x[len(x)-each:]) }

// calls are those of consttime on the values of operands, set-up included.
var calls = map[string]func(x, y, m, unit []byte){
	"Exp":       func(x, y, m, _ []byte) { must(modulus(m).Exp(x, ends(y, 1))) },
	"ExpLong":   func(x, y, m, _ []byte) { must(modulus(m).Exp(slices.Concat(x, y, x[1:]), ends(y, 8))) },
	"ExpLadder": func(x, y, m, _ []byte) { must(modulus(m).ExpLadder(x, ends(y, 1))) },
	"Mul":       func(x, y, m, _ []byte) { must(modulus(m).Mul(x, y)) },
	"MulLong":   func(x, y, m, _ []byte) { must(modulus(m).Mul(slices.Concat(x, y), y)) },
	"MultiExp": func(x, y, m, _ []byte) {
		must(modulus(m).MultiExp([][]byte{x, y}, [][]byte{ends(y, 1), ends(x, 2)}))
	},
	"FixedBase": func(x, y, m, _ []byte) { must(must(modulus(m).NewFixedBase(x, 2)).Exp(ends(y, 1))) },
	"Inverse":   func(_, _, m, unit []byte) { must(modulus(m).Inverse(unit)) },
	"IsUnit":    func(x, _, m, _ []byte) { must(modulus(m).IsUnit(x)) },
	"ExpSigned": func(x, y, m, unit []byte) { must(modulus(m).ExpSigned(unit, ends(y, 1), int(x[0]>>7))) },
	"Square": func(x, y, m, _ []byte) {
		must(must(consttime.NewSquareModulus(m)).Exp(slices.Concat(x, y), ends(y, 8)))
	},
	"Batch": func(x, y, m, unit []byte) {
		jobs := []consttime.Job{{Base: x, Exp: ends(y, 1), Mod: m}, {Base: unit, Exp: ends(x, 1), Mod: m}}
		for _, r := range must(consttime.Batch(context.Background(), slices.Repeat(jobs, 4))) {
			must(r.Value, r.Err)
		}
	},
}

func modulus(m []byte) *consttime.Modulus { return must(consttime.NewModulus(m)) }

func onOperands(name string, size int) subject {
	call := calls[name]
	return subject{operands(size), func(s [][]byte) { call(s[0], s[1], s[2], s[3]) }}
}

// pair works under two moduli at once, as RSA does, but needs no primes.
func pair(size int) subject {
	return subject{operands(size), func(s [][]byte) {
		secret.Do(func(w *secret.Workspace) {
			x, m, other := w.FromBytes(s[0], 0), w.FromBytes(s[2], 0), w.FromBytes(s[1], 0)
			other[0] |= 1
			w.UseValues(1<<20, m, other)
			w.Leave(w.RaisePublic(w.Enter(x, m), 3))
		})
	}}
}

// anyInverse has even moduli and odd ones.
func anyInverse(size int) subject {
	var runs [][][]byte
	for _, s := range operands(size) {
		runs = append(runs, [][]byte{s[3], s[2]}, [][]byte{s[2], s[3]})
	}
	return subject{runs, func(s [][]byte) { must(consttime.Inverse(s[0], s[1])) }}
}

// bigExp keeps to what ExpBig promises. The signs are fixed, and no number has a leading zero, not even the result.
func bigExp(size int) subject {
	src, bits := testnum.New(1), 8*size
	var runs [][][]byte
	for len(runs) < 4 {
		x, y, m := src.Exactly(bits), src.Exactly(16), src.Odd(bits)
		if new(big.Int).Exp(x, y, m).BitLen() > bits-8 {
			runs = append(runs, append(fill(size, x, m), y.Bytes()))
		}
	}
	return subject{runs, func(s [][]byte) { must(modulus(s[1]).ExpBig(nil, number(s[0]), number(s[2]), 16)) }}
}

func number(x []byte) *big.Int { return new(big.Int).SetBytes(x) }

// primes returns one of mostly zeros, one of mostly ones and two at random. Each has its top two
// bits set, so the products are of one length, and none is 1 mod 65537.
func primes(size int) []*big.Int {
	src, bits := testnum.New(2), 8*size
	list := []*big.Int{new(big.Int), testnum.Plus(testnum.Pow2(bits), -1<<20), src.Uniform(bits), src.Uniform(bits)}
	for _, p := range list {
		p.SetBit(p, bits-1, 1).SetBit(p, bits-2, 1).SetBit(p, 0, 1)
		for !prime.Probable(p) || new(big.Int).Mod(p, big.NewInt(65537)).Int64() == 1 {
			p.Add(p, big.NewInt(2))
		}
	}
	return list
}

// factored works mod p²·q·r³. Among its bases are a multiple of p, and among its exponents one of p - 1.
func factored(ps []*big.Int) subject {
	size, src := len(ps[0].Bytes()), testnum.New(3)
	run := func(x, y, p *big.Int, q, r int64) [][]byte {
		return slices.Concat(fill(size+1, x, y), fill(size, p), fill(4, big.NewInt(q), big.NewInt(r)))
	}
	return subject{[][][]byte{
		run(src.Uniform(8*size+8), src.Uniform(8*size+8), ps[2], 1000003, 4294967291),
		run(ps[0], big.NewInt(1), ps[0], 4294967291, 3),
		run(new(big.Int), new(big.Int), big.NewInt(3), 5, 7),
		run(big.NewInt(2), testnum.Plus(ps[1], -1), ps[1], 3, 65537),
	}, func(s [][]byte) {
		f := must(consttime.NewFactored(consttime.Factor{Prime: s[2], Power: 2}, consttime.Factor{Prime: s[3], Power: 1}, consttime.Factor{Prime: s[4], Power: 3}))
		must(f.Exp(s[0], s[1]))
	}}
}

// signer prepares keys of count of the primes, and uses them. Even the public keys differ.
func signer(ps []*big.Int, count int) subject {
	var runs [][][]byte
	for i, message := range []byte{0, 1, 0xff, 0x5a} {
		key := slices.Concat(ps[i:], ps[:i])[:count]
		n, totient := big.NewInt(1), big.NewInt(1)
		for _, p := range key {
			n.Mul(n, p)
			totient.Mul(totient, testnum.Plus(p, -1))
		}
		size, d := len(n.Bytes()), new(big.Int).ModInverse(big.NewInt(65537), totient)
		runs = append(runs, slices.Concat([][]byte{bytes.Repeat([]byte{message}, size-1)}, fill(size, n, d), fill(size/count, key...)))
	}
	return subject{runs, func(s [][]byte) {
		key := &rsa.PrivateKey{PublicKey: rsa.PublicKey{N: number(s[1]), E: 65537}, D: number(s[2])}
		for _, p := range s[3:] {
			key.Primes = append(key.Primes, number(p))
		}
		private := must(fastrsa.NewSigner(key))
		if must(fastrsa.RawPublic(&key.PublicKey, s[0])); key.N.BitLen() >= 1024 {
			must(private.Sign(nil, s[0][:32], crypto.SHA256))
		} else {
			must(private.RawPrivate(s[0]))
		}
	}}
}

// exchange makes a key of the usual length, from the table of the generator, and a longer one.
func exchange() subject {
	group := must(ffdh.NamedGroup("ffdhe2048"))
	peer := must(group.NewPublicKey([]byte{3}))
	must(group.GenerateKey(nil)) // the first key needs no table
	runs := operands(33)[:4]
	return subject{runs, func(s [][]byte) {
		short, long := must(group.GenerateKey(bytes.NewReader(s[2][1:]))), must(group.NewPrivateKey(s[2]))
		must(short.DH(peer))
		short.Equal(long)
	}}
}
