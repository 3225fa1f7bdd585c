package fastrsa

import (
	"crypto/rsa"
	"fmt"
	"math/big"
	"slices"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/secret"
)

// Quisquater and Couvreur, "Fast decipherment algorithm for RSA public-key cryptosystem", 1982.
// Boneh, DeMillo and Lipton, "On the importance of checking cryptographic protocols for faults", 1997.

type publicKey struct {
	n     *secret.Moduli
	e     uint64
	bytes int
}

func newPublicKey(key *rsa.PublicKey) (*publicKey, error) {
	if err := checkPublicKey(key); err != nil {
		return nil, err
	}
	return &publicKey{secret.NewModuli(key.N.Bits()), uint64(key.E), key.Size()}, nil
}

func checkPublicKey(key *rsa.PublicKey) error {
	switch {
	case key == nil || key.N == nil:
		return fmt.Errorf("%w: it has no modulus", ErrKey)
	case key.N.Sign() <= 0 || key.N.Bit(0) == 0 || key.N.BitLen() < 2:
		return fmt.Errorf("%w: the modulus is not an odd number above 1", ErrKey)
	case key.E < 3 || key.E%2 == 0:
		return fmt.Errorf("%w: the public exponent is not an odd number above 1", ErrKey)
	}
	return nil
}

// size returns the length of N in bytes.
func (k *publicKey) size() int { return k.bytes }

// apply checks that the input is below n, which has the given size in bytes, and passes it through f.
func apply(n []secret.Word, size int, input []byte, f func(*secret.Workspace, []secret.Word) ([]secret.Word, error)) (output []byte, err error) {
	secret.Do(func(w *secret.Workspace) {
		x := w.FromBytes(input, len(n))
		if !w.Less(x, n).Reveal() {
			err = ErrRange
		} else if x, err = f(w, x[:len(n)]); err == nil {
			output = secret.Bytes(x, size)
		}
	})
	return output, err
}

// power returns x^e under the modulus of w.
func power(w *secret.Workspace, x []secret.Word, e uint64) []secret.Word {
	return w.Residue(w.RaisePublic(w.Enter(x), e))
}

// A privateKey reveals the number of its primes and their lengths in words.
type privateKey struct {
	public *publicKey
	flaws

	// With two primes, these are p and q, and d mod p-1 and q-1. Otherwise they
	// are N and d, as in crypto/rsa.
	moduli    *secret.Moduli
	exponents [][]secret.Word
	qInverse  []secret.Word // 1/q mod p
}

// newPrivateKey takes only the words of key's numbers from math/big, and ignores
// its precomputed values.
func newPrivateKey(key *rsa.PrivateKey) (*privateKey, error) {
	if key == nil {
		return nil, fmt.Errorf("%w: it is nil", ErrKey)
	}
	public, err := newPublicKey(&key.PublicKey)
	if err != nil {
		return nil, err
	}
	if len(key.Primes) == 1 || notPositive(key.D) || slices.ContainsFunc(key.Primes, notPositive) {
		return nil, fmt.Errorf("%w: it needs a private exponent, and no primes or at least two, all positive", ErrKey)
	}
	k := &privateKey{public: public}
	secret.Do(func(w *secret.Workspace) { err = k.init(w, key) })
	if err != nil {
		return nil, err
	}
	return k, nil
}

func notPositive(x *big.Int) bool { return x == nil || x.Sign() <= 0 }

func (k *privateKey) init(w *secret.Workspace, key *rsa.PrivateKey) error {
	one, words := []secret.Word{1}, 0
	for _, p := range key.Primes {
		words = max(words, len(p.Bits()))
	}
	d := w.Number(key.D.Bits(), max(len(key.D.Bits()), k.public.n.Words()))
	e := new(big.Int).SetUint64(k.public.e).Bits()

	var primes [][]secret.Word
	product, inverts := one, ^arith.Mask(0)
	for _, prime := range key.Primes {
		p := w.Number(prime.Bits(), words)
		order := w.Number(p, words)
		order[0] &^= 1 // p - 1, since a factor of N is odd
		exponent := w.Remainder(d, order)
		inverts &= w.Equal(w.Remainder(w.Times(exponent, e), order), one) &^ arith.ZeroMask(order...)
		product, primes = w.Times(product, p), append(primes, p)
		k.exponents = append(k.exponents, exponent)
	}
	k.flaws = findFlaws(w, key.N, d, primes)
	switch {
	case len(primes) == 0:
		return k.initWithoutCRT(d)
	case !w.Equal(product, k.public.n.Value(0)).Reveal():
		return fmt.Errorf("%w: the primes do not multiply to the modulus", ErrKey)
	case !inverts.Reveal():
		return fmt.Errorf("%w: the private exponent does not undo the public one", ErrKey)
	case len(primes) > 2:
		var repeated arith.Mask
		for i, p := range primes {
			for _, q := range primes[:i] {
				repeated |= arith.EqualMask(p, q)
			}
		}
		if repeated.Reveal() {
			return fmt.Errorf("%w: the primes share a factor", ErrKey)
		}
		return k.initWithoutCRT(d)
	}

	k.moduli = secret.NewModuli(primes...)
	inverse, exists := w.Inverse(w.Remainder(primes[1], primes[0]), primes[0])
	if !exists.Reveal() {
		return fmt.Errorf("%w: the primes share a factor", ErrKey)
	}
	k.qInverse = slices.Clone(inverse)
	k.exponents = [][]secret.Word{slices.Clone(k.exponents[0]), slices.Clone(k.exponents[1])}
	return nil
}

// initWithoutCRT tries d on one number, which is all that can be done with no primes.
func (k *privateKey) initWithoutCRT(d []secret.Word) error {
	k.moduli, k.exponents = k.public.n, [][]secret.Word{slices.Clone(d)}
	if _, err := k.raise([]byte{2}); err != nil {
		return fmt.Errorf("%w: the private exponent does not undo the public one", ErrKey)
	}
	return nil
}

// contradicts reports whether crypto/rsa would use these values, and they are not the key's.
func (k *privateKey) contradicts(values *rsa.PrecomputedValues) bool {
	given := []*big.Int{values.Dp, values.Dq, values.Qinv}
	return k.qInverse != nil && !slices.Contains(given, nil) &&
		!allEqual(given, [][]secret.Word{k.exponents[0], k.exponents[1], k.qInverse})
}

// reusedProducts repays the set-up of any kernel.
const reusedProducts = 1000

// raise returns c^d mod N. Only the length of c is public, and whether it is below N.
func (k *privateKey) raise(c []byte) ([]byte, error) {
	return apply(k.public.n.Value(0), k.public.size(), c, func(w *secret.Workspace, x []secret.Word) ([]secret.Word, error) {
		w.Use(k.moduli, len(k.exponents)*len(k.exponents[0])*arith.WordBits)
		residues := w.Leave(w.Raise(secret.Power{
			Base: w.Enter(slices.Repeat([][]secret.Word{x}, len(k.exponents))...),
			Exps: k.exponents,
			Bits: len(k.exponents[0]) * arith.WordBits,
		}))
		z := residues[0]
		if len(residues) == 2 {
			z = w.Number(k.join(w, residues[0], residues[1]), len(x))
		}
		// A private key is used again, so its check may count on the products of many calls.
		w.Use(k.public.n, reusedProducts)
		if !w.Equal(power(w, z, k.public.e), x).Reveal() {
			return nil, ErrFault
		}
		return z, nil
	})
}

// join returns b + q·((a - b)/q mod p), which is a mod p and b mod q.
func (k *privateKey) join(w *secret.Workspace, a, b []secret.Word) []secret.Word {
	p, q := w.Value(0), w.Value(1)
	difference := w.SubMod(a, w.Residue(w.Enter(b, b)), p)
	h := w.Enter(difference, difference)
	w.Mul(h, h, w.Enter(k.qInverse, k.qInverse))
	z := w.Times(w.Residue(h), q)
	arith.Add(z, z, w.Number(b, len(z)))
	return z
}
