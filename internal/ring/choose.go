package ring

import (
	"math"
	"math/big"
	"sync/atomic"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/asmspec"
	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/ntt"
)

// This file is the one place that picks a kernel, with plan.go for the lanes. It goes by
// the modulus, the amount of work and the processor. A Modulus that it returns keeps the
// words of m, which must not change, and is valid until home is reset.

// Where one kernel takes over from another, unless a race finds otherwise. See
// BenchmarkCalibrate.
const (
	maxRows     = 95 // words
	minIFMABits = 577
	minPairBits = 448
	// minSquareBits is the shortest modulus N² that gains by two digits.
	minSquareBits = 1900
	// minSquareProducts repays the way into them and out.
	minSquareProducts = 100
	// minIFMAWork, in products of words, repays that kernel's set-up. It is a fit to
	// MODEXP calls of 80 to 160 bytes.
	minIFMAWork = 1500
	// manyProducts repays the set-up of any usual kernel.
	manyProducts = minIFMAWork
)

// A chooser picks among the kernels that one kind of value may use.
type chooser struct {
	mayUse func(k *kernel) bool
	sample func(k *kernel, m []Word, mem *Memory) Ring // for a race
	races  *races
}

// races has the race for each size, by words. See raceFor. It stands apart from its chooser
// since a variable that is all zeros takes no room in a binary.
type races [maxDoublesBits/arith.WordBits + 2][2]race[verdict]

var publicRaces, secretRaces races

var (
	forPublic = chooser{
		races:  &publicRaces,
		mayUse: func(*kernel) bool { return true },
		sample: func(k *kernel, m []Word, mem *Memory) Ring { return k.prepare(m, false, mem).Ring(mem) },
	}
	// forSecrets is told only the length of a modulus, so its choice reveals no more.
	forSecrets = chooser{
		races:  &secretRaces,
		mayUse: func(k *kernel) bool { return k.steady != nil },
		sample: func(k *kernel, m []Word, mem *Memory) Ring {
			moduli := take[[1][]Word](mem)
			moduli[0] = m
			return inSecretForm(k.steady(m, mem), moduli[:], mem, mem).Ring(mem)
		},
	}
)

// usual returns the kernel for about so many products mod an odd number of so many bits,
// going by the processor's features alone.
func (c *chooser) usual(bits, products int) *kernel {
	n := arith.Words(bits)
	switch {
	case forced != nil && forced.serves(bits) && c.mayUse(forced):
		return forced
	case bits >= minIFMABits && ifmaKernel.serves(bits) && min(products, manyProducts)*n*n >= minIFMAWork:
		return &ifmaKernel
	case n >= ntt.MinWords() && c.mayUse(&transformKernel):
		return &transformKernel
	case n > maxRows && c.mayUse(&subquadraticKernel):
		return &subquadraticKernel
	}
	return wholeWordsKernel(bits)
}

// wholeWordsKernel returns the usual kernel among those that reduce plain words by rows.
func wholeWordsKernel(bits int) *kernel {
	switch n := arith.Words(bits); {
	case cpu.Scalar && n <= maxUnrolled:
		return &unrolledKernel
	case twoStripsKernel.serves(bits):
		return &twoStripsKernel
	case cpu.Scalar && n <= maxStrips:
		return &stripsKernel
	case n == 2:
		return &twoWordsKernel
	case n == 3, n == 4:
		return &fourWordsKernel
	}
	return &portableKernel
}

// choose returns the kernel that is soonest done with about so many products. That is the
// usual one, until enough work of this size has come to pay for a race.
func (c *chooser) choose(bits, products int) *kernel {
	usual, n := c.usual(bits, products), arith.Words(bits)
	if forced != nil || n <= 4 || usual == &unrolledKernel || bits > maxDoublesBits || cpu.IFMA {
		return usual
	}
	r, longest := c.raceFor(bits)
	if r.isDue(products, n) {
		list := c.contenders(make([]*kernel, 0, maxContenders), usual, longest)
		setUp := func(i int, m []Word, mem *Memory) Ring { return c.sample(list[i], m, mem) }
		r.run(len(list), setUp, longest, func(paces []pace) verdict { return judge(list, paces) })
	}
	if v := r.verdict.Load(); v != nil && products >= v.products {
		return v.winner
	}
	return usual
}

// A verdict names the fastest kernel, and how many products repay its set-up.
type verdict struct {
	winner   *kernel
	products int
}

// judge returns the verdict on kernels of the given paces. The first is the usual one.
func judge(list []*kernel, paces []pace) verdict {
	v, usual, best := verdict{winner: list[0]}, paces[0], paces[0]
	for i, p := range paces {
		if p.step < best.step {
			v, best = verdict{list[i], int(min(max(p.setUp-usual.setUp, 0)/(usual.step-p.step), math.MaxInt32))}, p
		}
	}
	return v
}

// raceFor returns the race for moduli of so many bits, and the longest that it decides for.
// There are two for each number of words, since an element of doubles may grow within one.
func (c *chooser) raceFor(bits int) (r *race[verdict], longest int) {
	n := arith.Words(bits)
	v, width := doublesShape(bits, 4)
	if longest = doublesBits(v, width, 4); longest < n*arith.WordBits {
		return &c.races[n][0], longest
	}
	return &c.races[n][1], min(n*arith.WordBits, maxDoublesBits)
}

// contenders appends the usual kernel, and each other that has a chance at so many bits.
func (c *chooser) contenders(list []*kernel, usual *kernel, bits int) []*kernel {
	others, n := make([]*kernel, 0, maxContenders), arith.Words(bits)
	if maxRows/2 < n && n < 2*maxRows {
		others = append(others, wholeWordsKernel(bits), &subquadraticKernel)
	}
	if n > asmspec.MaxTwoStrips {
		others = append(others, &mixedKernel)
	}
	if others = append(others, &fma256Kernel, &fma512Kernel); n > ntt.MinWords()/2 {
		others = append(others, &transformKernel)
	}
	list = append(list, usual)
	for _, k := range others {
		if k != usual && k.serves(bits) && c.mayUse(k) {
			list = append(list, k)
		}
	}
	return list
}

// specialFormFor returns the form of m, if it has one and no kernel for any modulus is faster.
// The straight-line ones are, and so is IFMA until the transforms take over.
func specialFormFor(m []Word) (specialForm, bool) {
	n := len(m)
	if forced != nil || n <= 4 || cpu.Scalar && n <= maxUnrolled || cpu.IFMA && bitLen(m) >= minIFMABits && n < ntt.MinWords() {
		return specialForm{}, false
	}
	return specialFormOf(m)
}

// Prepare sets up an odd m > 1 for one computation of about so many products.
func Prepare(m *big.Int, products int, home *Memory) Modulus[Ring] {
	if form, ok := specialFormFor(m.Bits()); ok {
		return newSpecial(m.Bits(), form, home)
	}
	k := forPublic.choose(m.BitLen(), products)
	if products < minSquareProducts {
		return k.prepare(m.Bits(), false, home)
	}
	return prepareByShape(k, m.Bits(), false, home)
}

// prepareByShape sets m up on k, in two digits if it is a square and that is faster.
func prepareByShape(k *kernel, m []Word, reuse bool, home *Memory) Modulus[Ring] {
	if k.digits != nil && bitLen(m) >= minSquareBits {
		if root := squareRoot(m); root != nil {
			plain := func(m []Word) Modulus[Ring] { return wholeWordsKernel(bitLen(m)).prepare(m, reuse, home) }
			return publicSquare{newSquare(k.digits(root, bitLen(root), home), plain(m), plain(root), home)}
		}
	}
	return k.prepare(m, reuse, home)
}

// PrepareSecret is Prepare for odd moduli of one length, whose top words may be zero.
// There may be one or two, or LaneCount if PlanSecret offers lanes.
func PrepareSecret(moduli [][]Word, products int, mem *Memory) Modulus[Secret] {
	return prepareSecret(forSecrets.choose(len(moduli[0])*arith.WordBits, products), moduli, mem, mem)
}

// prepareSecret sets the moduli up on k, unless a kernel for several at once serves them.
func prepareSecret(k *kernel, moduli [][]Word, home, mem *Memory) Modulus[Secret] {
	var steady steadyMultiplier
	switch bits := len(moduli[0]) * arith.WordBits; {
	case len(moduli) == 1:
		steady = k.steady(moduli[0], home)
	case len(moduli) == LaneCount:
		steady = prepareSecretLanes(bits, moduli, home)
	case hasIFMA() && minPairBits <= bits && bits <= maxPairBits:
		steady = newPair(moduli, home)
	default:
		steady = newDuo(k.steady(moduli[0], home), k.steady(moduli[1], home), home)
	}
	return inSecretForm(steady, moduli, home, mem)
}

// A Reusable is a modulus set up for many computations, on the usual kernel. If a race
// finds a faster one, it sets that up too. It is safe for concurrent use.
type Reusable[R Ring] struct {
	chooser *chooser // nil if the modulus has a shape, and so only one kernel
	bits    int
	usual   *kernel
	first   Modulus[R]

	prepare func(k *kernel, home *Memory) Modulus[R]
	second  atomic.Pointer[form[R]]

	lanes Modulus[Lanes]
}

// A form is a Modulus, and the kernel that it is on.
type form[R Ring] struct {
	Modulus[R]
	kernel *kernel
}

// PrepareForReuse sets up an odd m > 1 for many computations.
func PrepareForReuse(m *big.Int, home *Memory) *Reusable[Ring] {
	ms := m.Bits()
	if form, ok := specialFormFor(ms); ok {
		return &Reusable[Ring]{first: newSpecial(ms, form, home)}
	}
	r := reusable(&forPublic, m.BitLen(), home, func(k *kernel, home *Memory) Modulus[Ring] { return prepareByShape(k, ms, true, home) })
	if limbs := r.first.Len(); r.usual == &ifmaKernel && limbs <= maxLaneLimbs {
		r.lanes = newPublicLanes(&ifmaLanes, limbs, sameRows(ms), home)
	}
	return r
}

// PrepareSecretForReuse is PrepareForReuse for the moduli of PrepareSecret. If there is just one
// and it is known to be a square, root may give its root, in half as many words.
func PrepareSecretForReuse(moduli [][]Word, root []Word, home *Memory) *Reusable[Secret] {
	bits := len(moduli[0]) * arith.WordBits
	return reusable(&forSecrets, bits, home, func(k *kernel, home *Memory) Modulus[Secret] {
		mem := scratchMemory.Get().(*Memory)
		defer scratchMemory.Put(mem)
		defer mem.Wipe()
		if root == nil || k.digits == nil || bits < minSquareBits {
			return prepareSecret(k, moduli, home, mem)
		}
		outer := prepareSecret(wholeWordsKernel(bits), moduli, home, mem)
		inner := prepareSecret(wholeWordsKernel(bits/2), [][]Word{root}, home, mem)
		return secretSquare{newSquare(k.digits(root, bits/2, home), outer, inner, home)}
	})
}

func reusable[R Ring](c *chooser, bits int, home *Memory, prepare func(*kernel, *Memory) Modulus[R]) *Reusable[R] {
	usual := c.usual(bits, manyProducts)
	return &Reusable[R]{chooser: c, bits: bits, usual: usual, first: prepare(usual, home), prepare: prepare}
}

// For returns the form that is soonest done with about so many products. The elements of
// one form mean nothing in another.
func (r *Reusable[R]) For(products int) Modulus[R] {
	if r.chooser == nil || r.usual == &ifmaKernel { // IFMA is set up already, so even few products gain by it
		return r.first
	}
	k := r.chooser.choose(r.bits, products)
	if k == r.usual {
		return r.first
	}
	second := r.second.Load()
	if second == nil || second.kernel != k {
		second = &form[R]{r.prepare(k, new(Memory)), k}
		r.second.Store(second)
	}
	return second.Modulus
}

// Lanes returns lanes that have the modulus as every member, and whose rows are the
// elements of every form that For returns. It returns nil if there are none.
func (r *Reusable[R]) Lanes() Modulus[Lanes] { return r.lanes }

// PreparePowerOfTwo sets up the modulus 2^twos, for twos ≥ 1.
func PreparePowerOfTwo(twos int, home *Memory) Modulus[Ring] {
	r := take[truncated](home)
	r.twos = twos
	return r
}

// PrepareField sets up an odd m > 1 for sums as well as products.
func PrepareField(m *big.Int) Modulus[Field] {
	ms, home := m.Bits(), new(Memory)
	if form, ok := specialFormFor(ms); ok {
		return specialField{newSpecial(ms, form, home)}
	}
	return prepareWordField(ms, home)
}

func prepareWordField(ms []Word, home *Memory) *wordField {
	switch n := len(ms); {
	case cpu.ADX && n <= maxUnrolled:
		k := newUnrolled(ms, home)
		return newWordField(k, k, ms, home)
	case n <= asmspec.MaxTwoStrips:
		return newWordField(wholeWordsKernel(bitLen(ms)).steady(ms, home), nil, ms, home)
	case n <= maxRows:
		return newWordField(newKaratsuba(ms, cpu.Scalar, home), nil, ms, home)
	}
	return newWordField(newSubquadratic(ms, home), nil, ms, home)
}

// Names returns the kernels for a long power of so many bits, with public values and with
// secrets. It runs the first heat of their races if need be, which takes about a millisecond.
func Names(bits int) (public, secret string) {
	products := max(unitOfWork(arith.Words(bits)), manyProducts)
	public, secret = forPublic.choose(bits, products).name, forSecrets.choose(bits, products).name
	if bits <= 64 {
		public = "one-word" // package oneword, which needs no Ring
	}
	return public, secret
}

// Speedup returns about how many products mod |m|, on the usual kernel, take the time of
// one plain product and one long division.
func Speedup(m *big.Int) float64 {
	k := forPublic.usual(m.BitLen(), manyProducts)
	if k.speedup == nil {
		k = wholeWordsKernel(m.BitLen())
	}
	return k.speedup(float64(len(m.Bits())))
}

// Family names the best family of kernels that this process can run.
func Family() string {
	switch {
	case cpu.IFMA:
		return "avx512-ifma"
	case cpu.ADX:
		return "adx"
	case cpu.ARM64:
		return "arm64"
	}
	return "portable"
}

// hasIFMA reports whether the IFMA kernels for several moduli at once may serve.
func hasIFMA() bool { return cpu.IFMA && (forced == nil || forced == &ifmaKernel) }
