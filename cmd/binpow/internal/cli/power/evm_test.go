package power_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/clitest"
)

func TestEVM(t *testing.T) {
	lengths := func(base, exp, mod uint64) string { return fmt.Sprintf("%064x%064x%064x", base, exp, mod) }
	input := lengths(1, 1, 2) + "0764000d"
	const report = "base      0x7 (length 1)\nexponent  0x64 (length 1)\nmodulus   0xd (length 2)\noutput    0x0009\ngas       "
	clitest.Check(t, []clitest.Case{
		{"evm " + input, "", 0, report + "500", ""},
		{"evm 0x" + input + " --fork Berlin", "", 0, report + "200", ""},
		{"evm - --fork byzantium", "\ufeff# a call\r\n0X" + strings.ToUpper(input[:64]+"\r\n "+input[64:]) + "\r\n", 0, report + "1", ""},
		{
			"evm --format json " + lengths(1, 1, 2) + "030601", "", 0,
			`{"base":{"length":"1","value":"0x3"},"exponent":{"length":"1","value":"0x6"},"modulus":{"length":"2","value":"0x100"},"output":"0x00d9","gas":"500"}`, "",
		},
		{
			"evm --fork berlin " + lengths(0, 1<<40, 0) + "01", "", 0,
			"base      0x0 (length 0)\nexponent  0x1 * 256^(1099511627775) (length 1099511627776)\nmodulus   0x0 (length 0)\noutput    0x\ngas       200", "",
		},
		{"evm 0x", "", 0, "base      0x0 (length 0)\nexponent  0x0 (length 0)\nmodulus   0x0 (length 0)\noutput    0x\ngas       500", ""},
		{"evm -", "", 2, "", "it is empty"},
		{"evm 0x123", "", 2, "", "odd number of digits"},
		{"evm -", "00\n0x00", 2, "", "'x' at line 2, column 2"},
		{"evm " + lengths(1, 1025, 1), "", 2, "", "1, 1025 and 1 bytes (the limit is 1024 bytes)"},
		{"evm --fork berlin " + strings.Repeat("f", 192), "", 2, "", "2^64-1 or more bytes (the call passes the limit of 2^32 gas)"},
		{"evm 00 --fork london", "", 2, "", "byzantium, berlin, osaka"},
	})
}
