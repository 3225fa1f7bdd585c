package sequences_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/clitest"
	"github.com/binpow/binpow/cmd/binpow/internal/cli/sequences"
)

func TestRecurrence(t *testing.T) {
	const fibonacci = " --coeffs 1,1 --init 0,1"
	long := strings.Repeat("1,", 1001)
	cases := []clitest.Case{
		{"recurrence 64 --coeffs 2 --init 0 --constant 1 --format hex", "", 0, "0xffffffffffffffff", ""},
		{"recurrence 5 --coeffs -2 --init -1 --constant -1", "", 0, "21", ""},
		{"recurrence 10 --coeffs - --init 0,1 --format json", "1 1\n", 0, `{"result":"55"}`, ""},
		{"recurrence 1e18 --terms 0,1,1,2,3,5,8,13 --mod 1e9+7", "", 0, "209783453", ""},
		{"recurrence 10 --terms 0,1,1,2 --mod 1e9+7", "", 1, "", "--shortest"},
		{"recurrence 10 --terms 0,1,1 --mod 1e9+7", "", 1, "", "too few to fix a recurrence"},
		{"recurrence 10 --terms 0,0,0 --mod 1e9+7", "", 0, "0", ""},
		{"recurrence 10 --terms 0,1,1,2,3 --mod 1e9", "", 2, "", "not prime"},
		{"recurrence 10 --terms 0,1 --mod 7" + fibonacci, "", 2, "", "leave out --coeffs"},
		{"recurrence 10 --coeffs 1,1", "", 2, "", "give both"},
		{"recurrence 10 --coeffs 1,1 --init 1", "", 2, "", "are 2 and 1"},
		{"recurrence 10 --method guess" + fibonacci, "", 2, "", "choose one of"},
		{"recurrence 1e18 --mod 7 --method companion --coeffs " + long + " --init " + long, "", 2, "", "the limit of 1000"},
	}
	for method := range sequences.RecurrenceMethods {
		line := "recurrence --method " + method
		cases = append(cases,
			clitest.Case{line + " 100" + fibonacci, "", 0, "354224848179261915075", ""},
			clitest.Case{line + " 1e18 --mod 1e9+7" + fibonacci, "", 0, "209783453", ""},
			clitest.Case{line + " 100 --mod 1e20" + fibonacci, "", 0, "54224848179261915075", ""},
			clitest.Case{line + " 1e18 --coeffs 2,-1 --init 0,1", "", 0, "1000000000000000000", ""},
			clitest.Case{line + " 1e18" + fibonacci, "", 2, "", "the limit of 2^31 bits"})
	}
	clitest.Check(t, cases)
}

func TestFib(t *testing.T) {
	clitest.Check(t, []clitest.Case{
		{"fib 100", "", 0, "354224848179261915075", ""},
		{"fib 1e18 --mod 10^9+7", "", 0, "209783453", ""},
		{"fib -10", "", 0, "-55", ""},
		{"fib -10 --mod 7", "", 0, "1", ""},
		{"fib -7 --lucas", "", 0, "-29", ""},
		{"fib 1e18", "", 2, "", "the limit of 2^31 bits"},
		{"fib 5 --mod 0", "", 2, "", "modulus"},
	})
}

func TestBFiles(t *testing.T) {
	const fromOne = "# A000045\n1 1\n2 1\n3 2\n4 3\n5 5\n6 8\n7 13\n"
	clitest.Check(t, []clitest.Case{
		{"recurrence 20 --terms - --mod 1e9+7", "0 0\n" + fromOne, 0, "6765", ""},
		{"recurrence 20 --terms - --mod 1e9+7", fromOne, 0, "6765", ""},
		{"recurrence 2^10^10 --terms - --mod 1e9+7", fromOne, 0, "128174330", ""},
		{"recurrence 9 --coeffs 1,1,1 --init -", "-1 0\n0 0\n1 1\n", 0, "81", ""},
		{"recurrence 20 --terms {{1,2},{2,4},{3,8},{4,16}}", "", 0, "1048576", ""},
		{"recurrence 20 --terms -", "0.0,1.0\n1.0,2.0\n2.0,4.0\n", 0, "1048576", ""},
		{"recurrence 20 --terms -", "0 1\n2 4\n4 16\n6 64\n", 2, "", "could be a table"},
		{"recurrence 1 --coeffs 0,0,0,0,0,0,1 --init -", "2^3\n1 5\n2 6\n3 7\n", 0, "1", ""},
		{"recurrence 4 --coeffs 1,1,0,0 --init -", "1 1\n2 3\n", 0, "5", ""},
		{"recurrence 20 --terms - --mod 1e9+7", fromOne + "9 34\n", 2, "", "not that of the index 8"},
	})
}

func TestBackwardsAndRules(t *testing.T) {
	clitest.Check(t, []clitest.Case{
		{"recurrence -8 --coeffs 1,1 --init 0,1", "", 0, "-21", ""},
		{"recurrence -1e18 --coeffs 1,1 --init 0,1 --mod 10^9+7", "", 0, "790216554", ""},
		{"recurrence -(2^10^10) --coeffs 1,1 --init 0,1 --mod 1000", "", 0, "693", ""},
		{"recurrence -3 --coeffs 2 --init 1", "", 0, "1/8", ""},
		{"recurrence -3 --coeffs 2 --init 1 --mod 6", "", 1, "", "cannot run backwards"},
		{"recurrence 20 --terms 0,1,1,2,3,5,8,13", "", 0, "6765", ""},
		{"recurrence --terms 0,1,4,9,16,25,36 --rule", "", 0, "a(i) = 3a(i-1) - 3a(i-2) + a(i-3)\n--coeffs 3,-3,1 --init 0,1,4", ""},
		{"recurrence --terms 1,-1,1,-1 --rule --mod 101", "", 0, "a(i) = -a(i-1)\n--coeffs 100 --init 1 --mod 101", ""},
		{"recurrence --terms 0,0,1 --rule --shortest --mod 7 --format json", "", 0, "{\"coeffs\":[\"0\",\"0\",\"1\"],\"init\":[\"0\",\"0\",\"1\"],\"first\":0,\"determined\":false}", ""},
		{"recurrence 9 --terms 16,8,4,2", "", 0, "1/32", ""},
		{"recurrence --terms 16,8,4,2 --rule", "", 0, "a(i) = (1/2)a(i-1)\n--coeffs 1/2 --init 16", ""},
		{"recurrence 10 --terms 0,1,1,2 --shortest", "", 0, "55", ""},
		{"recurrence 2 --coeffs (1/2) --init c(1/3) --constant 1/4", "", 0, "11/24", ""},
		{"recurrence --terms - --rule", "1 1\n2 1\n3 2\n4 3\n5 5\n6 8\n", 0, "a(i) = a(i-1) + a(i-2)\n--coeffs 1,1 --init 1,1 --first 1", ""},
		{"recurrence 10 --coeffs 1,1 --init 1,1 --first 1", "", 0, "55", ""},
		{"recurrence 5 --terms -", "1\n12\n144\n1,728\n20,736\n", 2, "", "one number or several"},
		{"recurrence --terms - --rule --counted --mod 998244353", "6\n3 4 6 10 18 34\n", 0, "a(i) = 3a(i-1) - 2a(i-2)\n...", ""},
		{"recurrence --terms - --rule --counted --shortest --format json", "0\n\n", 0, "{\"coeffs\":[],\"init\":[],\"first\":0,\"determined\":true}", ""},
		{"recurrence 7 --terms -", "6\n1 2 4 8 16 32\n", 2, "", "add --counted"},
	})
}

// A high order mod one word has a way of its own to the term, which Kitamasa's method does not share.
func TestHighOrder(t *testing.T) {
	var coeffs, terms []string
	for i := range 700 {
		coeffs, terms = append(coeffs, strconv.Itoa(i*i-50)), append(terms, strconv.FormatUint(uint64(i)<<54+7, 10))
	}
	coeffs[3] = "2^70"
	for _, rest := range []string{"699 --mod 7", "700 --mod 1", "1e18 --mod 998244353", "1e6 --mod 2^64-1 --first 3", "1e9 --mod 10^9+7 --constant 1", "-5 --mod 998244353"} {
		line := "recurrence --coeffs " + strings.Join(coeffs, ",") + " --init - " + rest
		stdin := strings.Join(terms, " ") + "\n"
		if got, want := clitest.MustRun(t, stdin, line), clitest.MustRun(t, stdin, line+" --method kitamasa"); got != want {
			t.Errorf("%s: got %s, want %s", rest, got, want)
		}
	}
}
