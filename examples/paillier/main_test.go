package main

import (
	"bytes"
	"testing"
)

func TestSumsDecrypt(t *testing.T) {
	key, err := generateKey(t.Context(), 384)
	if err != nil {
		t.Fatal(err)
	}
	if key.n.BitLen() != 384 {
		t.Errorf("the modulus has %d bits", key.n.BitLen())
	}
	for want, numbers := range map[string][]string{
		"0":                    {"0"},
		"1239":                 {"1200", "34", "5"},
		"36893488147419103230": {"18446744073709551615", "18446744073709551615"},
	} {
		c, err := encryptedSum(&key.publicKey, numbers)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := key.decrypt(c); err != nil || got.String() != want {
			t.Errorf("the sum of %v is %v, %v; want %s", numbers, got, err, want)
		}
		if again, _ := encryptedSum(&key.publicKey, numbers); bytes.Equal(c, again) {
			t.Errorf("%v gave the same ciphertext twice", numbers)
		}
	}
	if _, err := key.decrypt(key.n.Bytes()); err == nil {
		t.Error("n was taken for a ciphertext")
	}
	if _, err := encryptedSum(&key.publicKey, []string{"-1"}); err == nil {
		t.Error("a negative number was taken")
	}
}
