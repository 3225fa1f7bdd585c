package fastrsa_test

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"fmt"
	"log"
	"math/big"

	"github.com/binpow/binpow/fastrsa"
)

func ExampleNewSigner() {
	key, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		log.Fatal(err)
	}
	signer, err := fastrsa.NewSigner(key)
	if err != nil {
		log.Fatal(err)
	}

	digest := sha256.Sum256([]byte("a message"))
	opts := &rsa.PSSOptions{Hash: crypto.SHA256, SaltLength: rsa.PSSSaltLengthEqualsHash}
	signature, err := signer.Sign(rand.Reader, digest[:], opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rsa.VerifyPSS(&key.PublicKey, crypto.SHA256, digest[:], signature, opts))
	// Output: <nil>
}

func ExampleRawPublic() {
	c, err := fastrsa.RawPublic(&rsa.PublicKey{N: big.NewInt(61 * 53), E: 17}, []byte{65})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(new(big.Int).SetBytes(c))
	// Output: 2790
}

func ExampleSigner_RawPrivate() {
	signer, err := fastrsa.NewSigner(&rsa.PrivateKey{
		PublicKey: rsa.PublicKey{N: big.NewInt(61 * 53), E: 17},
		D:         big.NewInt(413),
		Primes:    []*big.Int{big.NewInt(61), big.NewInt(53)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(signer.RawPrivate(big.NewInt(2790).Bytes()))
	// Output: [0 65] <nil>
}
