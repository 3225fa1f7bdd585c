package table

import (
	"cmp"
	"encoding/binary"
	"strings"
)

// splitBare cuts a line that is only digits and the signs of arithmetic, with one separator between and a digit at the end
// of each cell, in a single pass. That is nearly every line of a long table.
// It leaves the row empty and returns false for any other line.
func (r *Reader) splitBare(line string) bool {
	separator := r.separator
	for rest := line; len(r.row.Cells) < maxCells; {
		n := digitsLen(rest)
		for n < len(rest) && isSign(rest[n]) {
			n += 1 + digitsLen(rest[n+1:])
			r.row.text = line
		}
		if n == 0 || !isDigit(rest[n-1]) {
			break
		}
		r.row.Cells = append(r.row.Cells, Cell{rest[:n], r.row.Line, len(r.row.Cells) + 1})
		if n == len(rest) {
			r.row.separator = cmp.Or(separator, blanks)
			return true
		}
		if separator == 0 && strings.IndexByte(" \t,;", rest[n]) >= 0 {
			separator = rest[n]
		}
		if separator == 0 || rest[n] != separator {
			break
		}
		rest = rest[n+1:]
	}
	r.row.Cells = r.row.Cells[:0]
	return false
}

func isSign(c byte) bool { return c == '^' || c == '+' || c == '-' || c == '*' || c == '/' }

// digitsLen returns the length of the run of digits that text starts with.
func digitsLen(text string) int {
	const ones = 0x01010101_01010101
	n := 0
	for ; n+8 <= len(text); n += 8 {
		// A digit is 0x3_, and still is when 6 is added. Once all bytes are 0x3_, no sum carries.
		w := binary.LittleEndian.Uint64([]byte(text[n : n+8]))
		if w&(0xf0*ones) != '0'*ones || (w+6*ones)&(0xf0*ones) != '0'*ones {
			break
		}
	}
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}
