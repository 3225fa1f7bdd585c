package curve

import (
	"bytes"
	"crypto/elliptic"
	"encoding/asn1"
	"encoding/hex"
	"math/big"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/binpow/binpow/internal/test/testenv"
	"github.com/binpow/binpow/internal/test/testnum"
)

func TestAgainstElliptic(t *testing.T) {
	src := testnum.New(6)
	for _, peer := range []elliptic.Curve{elliptic.P224(), elliptic.P256(), elliptic.P384(), elliptic.P521()} {
		params := peer.Params()
		c := must(Named(params.Name))
		pt, order := c.Generator()
		if !c.equal(must(New(params.P, num(-3), params.B))) || !pt.Equal(must(c.NewPoint(params.Gx, params.Gy))) || order.Cmp(params.N) != 0 {
			t.Fatalf("the parameters of %s differ", params.Name)
		}
		rounds := 30
		if testing.Short() {
			rounds = 4
		}
		for range rounds {
			k := src.Exactly(1 + src.IntN(params.BitSize+100))
			x, y := peer.ScalarMult(pt.x, pt.y, k.Bytes()) //nolint:staticcheck // Nothing else there gives y.
			pt = must(c.ScalarMult(pt, k))
			want := elliptic.MarshalCompressed(peer, x, y)
			if !pt.Equal(must(c.NewPoint(x, y))) || !bytes.Equal(pt.BytesCompressed(), want) || !must(c.ParsePoint(want)).Equal(pt) {
				t.Fatalf("%s, k = %v: got %v, want (%v, %v)", params.Name, k, pt, x, y)
			}
		}
	}
}

// fromOpenSSL returns a curve as if given by its parameters, with its generator and order.
func fromOpenSSL(t *testing.T, name string) (*Curve, Point, *big.Int) {
	t.Helper()
	der, err := exec.Command(testenv.Program(t, "openssl"), "ecparam", "-name", name, "-param_enc", "explicit", "-outform", "DER").Output()
	if err != nil {
		testenv.Skip(t, "needs an OpenSSL that has %s: %v", name, err)
	}
	var params struct { // SEC 1, section C.2
		Version int
		Field   struct {
			Kind asn1.ObjectIdentifier
			P    *big.Int
		}
		Equation        struct{ A, B []byte }
		Base            []byte
		Order, Cofactor *big.Int
	}
	must(asn1.Unmarshal(der, &params))
	if params.Cofactor.Cmp(num(1)) != 0 {
		t.Fatalf("%s has the cofactor %v", name, params.Cofactor)
	}
	c := must(New(params.Field.P, new(big.Int).SetBytes(params.Equation.A), new(big.Int).SetBytes(params.Equation.B)))
	return c, must(c.ParsePoint(params.Base)), params.Order
}

func TestNamesAgainstOpenSSL(t *testing.T) {
	all := [][]string{
		{"prime192v1", "secp192r1", "P-192"}, {"secp224r1", "P-224"}, {"prime256v1", "secp256r1", "p256"},
		{"secp384r1", "P384"}, {"secp521r1", "p-521"}, {"secp256k1", "SECP256K1"},
	}
	for _, bits := range []string{"160", "192", "224", "256", "320", "384", "512"} {
		all = append(all, []string{"brainpoolP" + bits + "r1"}, []string{"brainpoolP" + bits + "t1"})
	}
	for _, names := range all {
		bare, g, order := fromOpenSSL(t, names[0])
		for _, name := range names {
			if got, n := must(Named(name)).Generator(); !got.Equal(g) || n.Cmp(order) != 0 {
				t.Errorf("%s has the generator %v of order %v, want %v and %v", name, got, n, g, order)
			}
		}
		// Around the order, only the named curve can reduce k.
		reach := 35
		if testing.Short() || len(names) == 1 {
			reach = 2
		}
		for d := -reach; d < reach; d++ {
			k, want := testnum.Plus(order, int64(d)), must(bare.ScalarMult(g, num(d)))
			for _, c := range []*Curve{bare, must(Named(names[0]))} {
				if got := must(c.ScalarMult(g, k)); !got.Equal(want) {
					t.Errorf("%s: %v·G = %v, want %v", names[0], k, got, want)
				}
			}
		}
	}
}

func TestVectors(t *testing.T) {
	openSSLName := strings.NewReplacer("brainpool", "brainpoolP", "secp192r1", "prime192v1", "secp256r1", "prime256v1", "sm2p256v1", "SM2")
	multiple := regexp.MustCompile(`(?m)^k = (\w+)\s+P = (\w+)`)
	for _, section := range strings.Split(testenv.Vectors(t, "curve-multiples.txt"), "\n[")[1:] {
		name, body, _ := strings.Cut(section, "]")
		if name == "frp256v1" || name == "numsp512d1" {
			continue // neither the file nor OpenSSL has their parameters
		}
		t.Run(name, func(t *testing.T) {
			c, g, _ := fromOpenSSL(t, openSSLName.Replace(name))
			cases := multiple.FindAllStringSubmatch(body, -1)
			if len(cases) == 0 || len(cases) != strings.Count(body, "\nk = ") {
				t.Fatalf("read only %d cases", len(cases))
			}
			for _, m := range cases {
				k, _ := new(big.Int).SetString(m[1], 16)
				if got := hex.EncodeToString(must(c.ScalarMult(g, k)).Bytes()); !strings.EqualFold(got, m[2]) {
					t.Errorf("%s·G = %s, want %s", m[1], got, m[2])
				}
			}
		})
	}
}

// The rows of a generator's multiples give what the same curve does without them.
func TestRowsOfTheGenerator(t *testing.T) {
	src := testnum.New(7)
	for _, s := range slices.Concat(standards, brainpool[:1]) {
		c := s.curve()
		g, order := c.Generator()
		bare := must(New(c.Params()))
		ks := []*big.Int{testnum.Pow2(order.BitLen() - 1), testnum.Plus(testnum.Pow2(order.BitLen()-1), -1)}
		for i := range 2 * usesBeforeRows {
			ks = append(ks, src.Below(order.BitLen()+i%2), src.Uniform(order.BitLen()), testnum.Plus(order, int64(-1-i)))
		}
		for i, k := range ks {
			if i%5 == 0 {
				k.Neg(k)
			}
			if got, want := must(c.ScalarMult(g, k)), must(bare.ScalarMult(g, k)); !got.Equal(want) {
				t.Fatalf("%s: %v·G = %v, want %v", s.keys[0], k, got, want)
			}
		}
		if c.fixedBase.rows.Load() == nil {
			t.Errorf("%s has no rows", s.keys[0])
		}
	}
}

// In groups this small, the sum of the rows so far is often the next row's entry, or its negative.
func TestEveryMultipleFromRows(t *testing.T) {
	for _, s := range []struct{ p, a, b, x, y, order int }{{139, 0, 2, 81, 121, 163}, {149, 2, 8, 91, 87, 139}, {1009, 5, 1, 627, 175, 1039}} {
		c := must(New(num(s.p), num(s.a), num(s.b)))
		c.generator, c.order = must(c.NewPoint(num(s.x), num(s.y))), num(s.order)
		rows := c.makeRows()
		c.fixedBase.rows.Store(&rows)
		var want Point
		for k := range s.order + 1 {
			if got := must(c.ScalarMult(c.generator, num(k))); !got.Equal(want) {
				t.Fatalf("%+v: %d·G = %v, want %v", s, k, got, want)
			}
			want = byChord{c}.Mul(want, c.generator)
		}
	}
}
