package algebra_test

import (
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/clitest"
)

func TestMatrix(t *testing.T) {
	const square = "7 10\n15 22"
	clitest.Check(t, []clitest.Case{
		{"matrix - 2", "NaN,2\n3,4\n", 2, "", `no row: line 1, column 1: the entry "NaN"`},
		{"matrix [[1,2],[1,0]] 100", "", 0, "845100400152152934331135470251 ...\n...", ""},
		{"matrix [1␣2;␣3␣4] 2", "", 0, square, ""},
		{"matrix [[1␣2]␣[3␣4]] 2", "", 0, square, ""},
		{"matrix - 2", "\ufeffMy matrix\r\na;b\r\n1;\"2\";\r\n\r\n3;4.0\r\n", 0, square, ""},
		{"matrix - 2", "[\n [1, 2],\n [\"3\", 4]\n]", 0, square, ""},
		{"matrix [[1,1],[1,0]] 1e18 --mod 10^9+7 --vector 1,0", "", 0, "680057396 209783453", ""},
		{"matrix [[-1,2],[3,4]] -1 --mod 7", "", 0, "1 3\n1 5", ""},
		{"matrix [[2]] 64 --mod 2^64+1 --format hex", "", 0, "0x10000000000000000", ""},
		{"matrix [[5,6],[7,8]] 0 --format json", "", 0, `{"result":[["1","0"],["0","1"]]}`, ""},
		{"matrix [1/2␣.5;␣0.25␣75e-2] 2 --over float", "", 0, "0.375 0.625\n0.3125 0.6875", ""},
		{"matrix [false␣true;␣1␣0] 10^100+1 --over bool", "", 0, "0 1\n1 0", ""},
		{"matrix - 3 --over min-plus", "inf 2\n3 -\n", 0, "inf 7\n8 inf", ""},
		{"matrix [1␣-inf;␣2␣5] 0 --over max-plus", "", 0, "0 -inf\n-inf 0", ""},
		{"matrix [[1,2],[2,4]] -1 --mod 7", "", 1, "", "singular"},
		{"matrix [[1,2],[3,4]] -1", "", 2, "", "give --mod"},
		{"matrix [[1,1],[1,0]] 1e18", "", 2, "", "the limit of 2^31 bits"},
		{"matrix [[10]] 1e18 --over max-plus", "", 2, "", "passes the limit"},
		{"matrix [[-inf]] 1 --over min-plus", "", 2, "", "write inf"},
		{"matrix - 2", "1 2\n\n3\n", 2, "", "line 3: row 2 is 1 long and row 1 is 2"},
		{"matrix [1␣2;3␣4;5␣6] 2", "", 2, "", "row 3 is one too many"},
		{"matrix - 2", "1 2O\n3 4\n5 6\n", 2, "", "line 1, column 2"},
		{"matrix [1␣2␣3] 2", "", 2, "", "ends after row 1"},
		{"matrix [[1.5]] 2", "", 2, "", "not a whole number"},
		{"matrix [[1,2],[3,4] 2", "", 2, "", "do not match"},
		{"matrix - 2", "", 2, "", "the matrix is empty"},
		{"matrix [[1]] 2 --vector 1,2", "", 2, "", "over 1 entries"},
		{"matrix [[1]] 2 --mod 0", "", 2, "", "is zero"},
		{"matrix [[1]] 2 --mod 5 --over bool", "", 2, "", "for integers"},
		{"matrix no/such/file 2", "", 2, "", "cannot read"},
	})
}
