package ring

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/binpow/binpow/internal/cpu"
	"github.com/binpow/binpow/internal/testnum"
)

// avx2Excess is the most by which a limb may exceed the base.
const avx2Excess = 1 << 10

var avx2Test = testKernel{"avx2", builder(newAVX2), 2, maxAVX2Bits, func(r *testRing) *big.Int {
	return new(big.Int).Lsh(r.m, uint(r.form.limbBits+4))
}}

var avx2TwinTest = testKernel{name: "avx2-twin", bound: avx2Test.bound, build: func(m []Word, home *Memory) multiplier {
	return avx2Twin{newAVX2(m, home)}
}}

func init() {
	if cpu.AVX2 {
		testKernels = append(testKernels, avx2Test)
	}
}

// avx2Twin is the AVX2 kernel in Go, a limb at a time. It panics if a column overflows.
type avx2Twin struct{ *avx2 }

func (k avx2Twin) mul(z, x, y, _ []Word) {
	n, width := k.size, k.limbBits
	columns := make([]Word, 2+2*n) // two zeros come first
	add := func(i int, product Word) {
		if columns[2+i] += product; columns[2+i] < product {
			panic(fmt.Sprintf("column %d of %d overflows", i, 2*n))
		}
	}
	pass := func(column, lower Word) Word { return column&(1<<width-1) + lower>>width }
	limb := func(i int) Word { return pass(pass(columns[i+2], columns[i+1]), pass(columns[i+1], columns[i])) }

	for i := range n {
		for j := range n {
			add(i+j, x[i]*y[j])
		}
	}
	for done, height := 0, fullBand; done < n; done += height {
		if n-done < fullBand {
			height = quad
		}
		for i := range height {
			factor, row := limb(done+i), k.table[(fullBand-height+i)*quad:]
			for j := range n {
				add(done+height+j, factor*row[j/quad*quad*fullBand+j%quad])
			}
		}
	}
	for i := range n {
		z[i] = limb(n + i)
	}
}

func (k avx2Twin) sqr(z, x, _ []Word) { k.mul(z, x, x, nil) }

// TestAVX2Twin also covers the AVX2 kernel's set-up and layout where it cannot run.
func TestAVX2Twin(t *testing.T) {
	need64Bits(t)
	src, guard := testnum.New(11), testnum.NewGuard(t)
	for bits := 2; bits < 4000; bits += 1 + bits/40 {
		checkContract(t, avx2TwinTest, src, guard, src.Odd(bits))
	}
}

func TestAVX2HasRoom(t *testing.T) {
	for bits := 2; bits <= maxAVX2Bits; bits++ {
		n := avx2Limbs(bits)
		width := avx2Width(n)
		if n%quad != 0 || n > maxLimbsOf27 || (n-1)*width < bits+avx2SpareBits {
			t.Fatalf("%d bits get %d limbs of %d", bits, n, width)
		}
	}
}

func TestAVX2AgainstTwin(t *testing.T) {
	if !cpu.AVX2 {
		t.Skip("AVX2 is missing or switched off")
	}
	src, guard := testnum.New(12), testnum.NewGuard(t)
	for n := quad; n <= maxLimbsOf27; n += quad {
		if testing.Short() && n > maxLimbsOf28+fullBand {
			break
		}
		longest := (n-1)*avx2Width(n) - avx2SpareBits
		for round := range max(rounds(3000)/(n*n/quad), 1) {
			m := src.Odd(longest - round%2*src.IntN(60))
			bound := avx2Test.bound(avx2Test.ring(m))
			checkTwin(t, guard, avx2Test, avx2TwinTest, m, operand(src, m, bound), operand(src, m, bound))
		}
	}
}

// TestAVX2FullColumns gives every limb and every row of the table its largest
// value, which no modulus could, at the longest length for each width.
func TestAVX2FullColumns(t *testing.T) {
	need64Bits(t)
	for _, n := range []int{maxLimbsOf28, maxLimbsOf27} {
		width := avx2Width(n)
		largest := Word(1)<<width + avx2Excess
		if limit := ^Word(0) / largest / largest; Word(2*n) > limit {
			t.Errorf("a column holds %d products of %d bits, not %d", limit, width, 2*n)
		}
		if !cpu.AVX2 {
			continue
		}
		r := avx2Test.ring(testnum.Plus(testnum.Pow2((n-1)*width-avx2SpareBits), -1))
		k := r.k.(*avx2)
		k.table = slices.Repeat([]Word{1<<width - 1}, fullBand*n)
		x, got, want := slices.Repeat([]Word{largest}, n), make([]Word, n), make([]Word, n)
		avx2Twin{k}.sqr(want, x, nil)
		for _, y := range [][]Word{x, slices.Clone(x)} {
			if r.Mul(got, x, y); !slices.Equal(got, want) || slices.Max(got) > largest {
				t.Errorf("%d limbs: got %x, want %x", n, got, want)
			}
		}
	}
}

// BenchmarkCalibrateSetUp times entering and leaving each kernel. The difference,
// over the gain for each product in BenchmarkCalibrate, gives minAVX2Products.
func BenchmarkCalibrateSetUp(b *testing.B) {
	if !cpu.AVX2 || !cpu.ADX {
		b.Skip("needs AVX2 and ADX")
	}
	for _, bits := range []int{1024, 2048, 4096, 8192} {
		src := testnum.New(1)
		value, x := src.Uniform(bits), src.Uniform(bits-1)
		value.SetBit(value, 0, 1).SetBit(value, bits-1, 1)
		for _, k := range []testKernel{stripsTest, avx2Test} {
			b.Run(fmt.Sprintf("bits=%d/%s", bits, k.name), func(b *testing.B) {
				mem := new(Memory)
				for b.Loop() {
					mem.Reset()
					r := inMontgomeryForm(k.build(value.Bits(), mem), value.Bits(), false, mem).Ring(mem)
					element := mem.Take(r.Len())
					mem.Enter(r, element, x.Bits())
					r.Leave(element)
				}
			})
		}
	}
}
