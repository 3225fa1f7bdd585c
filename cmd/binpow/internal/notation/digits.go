package notation

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// A table holds millions of numbers, nearly all of them bare decimal digits. The functions here
// read that one form without building an [Expr]. Whatever they decline is for a [Parser].

// Uint64 returns the value of text if it is bare decimal digits and fits.
func Uint64(text string) (uint64, bool) {
	const safe = 19 // digits cannot overflow
	if len(text) <= safe {
		n, ok := fewDigits(text)
		return n, ok && text != ""
	}
	if len(text) > safe+1 {
		return 0, false
	}
	head, headOK := fewDigits(text[:safe])
	last, lastOK := fewDigits(text[safe:])
	hi, lo := bits.Mul64(head, 10)
	n, carry := bits.Add64(lo, last, 0)
	return n, headOK && lastOK && hi|carry == 0
}

// Decimal returns the value of text if it is bare decimal digits, and few enough that Horner's rule
// on whole words is the fastest way.
func Decimal(text string) (*big.Int, bool) {
	const (
		most    = 10_000
		perWord = 9 + 10*(bits.UintSize/64)
		scale   = 1e9 * (1 + (1e10-1)*(bits.UintSize/64)) // 10^perWord
	)
	if text == "" || len(text) > most {
		return nil, false
	}
	words := make([]big.Word, 0, len(text)/perWord+1)
	for n := (len(text)-1)%perWord + 1; text != ""; text, n = text[n:], perWord {
		group, ok := fewDigits(text[:n])
		if !ok {
			return nil, false
		}
		carry := uint(group)
		for i, w := range words {
			hi, lo := bits.Mul(uint(w), scale)
			lo, c := bits.Add(lo, carry, 0)
			words[i], carry = big.Word(lo), hi+c
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
	}
	return new(big.Int).SetBits(words), true
}

// fewDigits returns the value of at most 19 characters, and whether they are all digits.
func fewDigits(text string) (n uint64, ok bool) {
	const ones = 0x01010101_01010101
	for ; len(text) >= 8; text = text[8:] {
		// A byte is a digit if it is at most 9 once '0' is taken out, so that adding 0x76 leaves
		// its top bit clear. Then neighbors are joined, into numbers of two, four and eight digits.
		w := binary.LittleEndian.Uint64([]byte(text[:8])) ^ '0'*ones
		if (w|(w+0x76*ones))&(0x80*ones) != 0 {
			return 0, false
		}
		w = (10*w + w>>8) & 0x00ff00ff_00ff00ff
		w = (100*w + w>>16) & 0x0000ffff_0000ffff
		n = 1e8*n + (1e4*w+w>>32)&0xffffffff
	}
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + uint64(digit)
	}
	return n, true
}
