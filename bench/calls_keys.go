package main

import (
	"bytes"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ethereum/go-ethereum/core/vm"

	"github.com/binpow/binpow/bench/internal/gmp"
	"github.com/binpow/binpow/bench/internal/openssl"
	"github.com/binpow/binpow/evm"
	"github.com/binpow/binpow/fastrsa"
	"github.com/binpow/binpow/ffdh"
)

var keyCalls = slices.Concat(rsaCalls, dhCalls, evmCalls)

var (
	rsaSizes   = []int{1024, 2048, 4096}
	rsaDigest  = sha256.New().Sum(nil)
	pssOptions = &rsa.PSSOptions{SaltLength: rsa.PSSSaltLengthEqualsHash, Hash: crypto.SHA256}

	opensslPKCS1 = []string{"digest:sha256"}
	opensslPSS   = []string{"digest:sha256", "rsa_padding_mode:pss", "rsa_pss_saltlen:digest"}
)

// The padded calls share their arithmetic with the raw ones, which take keys of any size. So only those have a row of growth.
var rsaCalls = []call{
	{"fastrsa.SignPKCS1v15, fastrsa.Signer.Sign", "%d bits", rsaSizes, 0, 0, func(bits int) []entrant {
		key := seededKey(bits)
		return append(rsaEntrants(rsa.SignPKCS1v15, fastrsa.SignPKCS1v15, func(sign signFunc) []byte { return must(sign(nil, key, crypto.SHA256, rsaDigest)) }),
			opensslRSA(key, openssl.Sign, nil, rsaDigest, opensslPKCS1...))
	}},
	{"fastrsa.SignPSS, fastrsa.Signer.SignPSSExact", "%d bits, with no salt", rsaSizes, 0, 0, func(bits int) []entrant {
		key := seededKey(bits)
		signer := must(fastrsa.NewSigner(key))
		return []entrant{
			secretEntrant(func() []byte { return must(signer.SignPSSExact(nil, crypto.SHA256, crypto.SHA256, rsaDigest, 0)) }),
			opensslRSA(key, openssl.Sign, nil, rsaDigest, "digest:sha256", "rsa_padding_mode:pss", "rsa_pss_saltlen:0"),
		}
	}},
	{"fastrsa.VerifyPKCS1v15", "%d bits", rsaSizes, 0, 0, func(bits int) []entrant {
		key := seededKey(bits)
		signature := must(rsa.SignPKCS1v15(nil, key, crypto.SHA256, rsaDigest))
		return append(rsaEntrants(rsa.VerifyPKCS1v15, fastrsa.VerifyPKCS1v15, func(verify verifyFunc) []byte {
			return must(signature, verify(&key.PublicKey, crypto.SHA256, rsaDigest, signature))
		}), opensslRSA(key, openssl.Verify, signature, rsaDigest, opensslPKCS1...))
	}},
	{"fastrsa.VerifyPSS", "%d bits", rsaSizes, 0, 0, func(bits int) []entrant {
		key := seededKey(bits)
		signature := must(key.Sign(rand.Reader, rsaDigest, pssOptions))
		return append(rsaEntrants(rsa.VerifyPSS, fastrsa.VerifyPSS, func(verify func(*rsa.PublicKey, crypto.Hash, []byte, []byte, *rsa.PSSOptions) error) []byte {
			return must(signature, verify(&key.PublicKey, crypto.SHA256, rsaDigest, signature, pssOptions))
		}), opensslRSA(key, openssl.Verify, signature, rsaDigest, opensslPSS...))
	}},
	{"fastrsa.DecryptOAEP", "%d bits", rsaSizes, 0, 0, func(bits int) []entrant {
		key := seededKey(bits)
		ciphertext := must(rsa.EncryptOAEP(sha256.New(), rand.Reader, &key.PublicKey, rsaDigest, nil))
		return append(rsaEntrants(rsa.DecryptOAEP, fastrsa.DecryptOAEP, func(decrypt decryptFunc) []byte { return must(decrypt(sha256.New(), nil, key, ciphertext, nil)) }),
			opensslRSA(key, openssl.Decrypt, nil, ciphertext, "rsa_padding_mode:oaep", "rsa_oaep_md:sha256"))
	}},
	{"fastrsa.Signer.RawPrivate", "%d bits", []int{512, 2048}, 512, 3, func(bits int) []entrant {
		key, c := seededKey(bits), seeded(bits-1).Bytes()
		signer := must(fastrsa.NewSigner(key))
		return []entrant{secretEntrant(func() []byte { return must(signer.RawPrivate(c)) }), opensslRSA(key, openssl.Decrypt, nil, c, "rsa_padding_mode:none")}
	}},
	{"fastrsa.RawPublic", "%d bits, with the key's set-up", []int{512, 2048, 4096}, 2048, 2, func(bits int) []entrant {
		p := problem{seeded(bits - 1), big.NewInt(65537), seeded(bits)}
		key, m := &rsa.PublicKey{N: p.m, E: 65537}, p.x.Bytes()
		return []entrant{secretEntrant(func() []byte { return must(fastrsa.RawPublic(key, m)) }), opensslEntrant(p.list(), openssl.Mont), bigmodEntrant(p.list())}
	}},
	{"fastrsa.NewSigner", "%d bits", []int{1024, 2048}, 512, 2, func(bits int) []entrant {
		key := seededKey(bits)
		return []entrant{
			checkedEntrant(ourName, func() *fastrsa.Signer { return must(fastrsa.NewSigner(key)) }, (*fastrsa.Signer).Public),
			checkedEntrant(stdRSAName, func() *rsa.PrivateKey {
				fresh := &rsa.PrivateKey{PublicKey: key.PublicKey, D: key.D, Primes: key.Primes}
				fresh.Precomputed.Dp, fresh.Precomputed.Dq, fresh.Precomputed.Qinv = key.Precomputed.Dp, key.Precomputed.Dq, key.Precomputed.Qinv
				fresh.Precompute()
				return fresh
			}, (*rsa.PrivateKey).Public),
		}
	}},
	{"binpow rsa sign", "2048 bits, a file of %d bytes", []int{100, 10_000_000}, 1_000_000, 1, func(size int) []entrant {
		key, file := keyFile(seededKey(2048)), tempFile(strings.Repeat("a", size))
		return []entrant{
			rawProcess(ourName, ourProgram(), "", "rsa", "sign", "--key", key, "--format", "raw", file),
			rawProcess(opensslName, "openssl", "", "dgst", "-sha256", "-sign", key, file),
		}
	}},
	rsaCommand("private", keyFile, "-decrypt"),
	rsaCommand("public", publicKeyFile, "-encrypt", "-pubin"),
}

var seededKeys = map[int]*rsa.PrivateKey{}

// seededKey returns the same key at every call.
func seededKey(bits int) *rsa.PrivateKey {
	for r, one := fullShape(bits).source(), big.NewInt(1); seededKeys[bits] == nil; {
		p, q, n := paillierPrimes(r, bits)
		totient := new(big.Int).Mul(new(big.Int).Sub(p, one), new(big.Int).Sub(q, one))
		if d := new(big.Int).ModInverse(big.NewInt(65537), totient); d != nil {
			seededKeys[bits] = &rsa.PrivateKey{PublicKey: rsa.PublicKey{N: n, E: 65537}, D: d, Primes: []*big.Int{p, q}}
			seededKeys[bits].Precompute()
		}
	}
	return seededKeys[bits]
}

func keyFile(key *rsa.PrivateKey) string {
	return tempFile(string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})))
}

func publicKeyFile(key *rsa.PrivateKey) string {
	return tempFile(string(pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: must(x509.MarshalPKIXPublicKey(&key.PublicKey))})))
}

// opensslRSA answers with its output, or with the signature that it verifies.
func opensslRSA(key *rsa.PrivateKey, use openssl.Use, signature, input []byte, options ...string) entrant {
	r, buffer := openssl.NewRSA(key, use, options...), make([]byte, key.Size())
	copy(buffer, signature)
	var output []byte
	return entrant{opensslName, 1, func(passes int) { output = r.Repeat(buffer, input, passes) }, func(int) *big.Int { return new(big.Int).SetBytes(output) }, r.Free}
}

// rawProcess runs a program whose output is a big-endian number.
func rawProcess(name, program, input string, args ...string) entrant {
	return process{program: program, args: args, input: input, view: func(output string) string { return new(big.Int).SetBytes([]byte(output)).String() }}.entrant(name)
}

func rsaCommand(ours string, file func(*rsa.PrivateKey) string, theirs ...string) call {
	return call{"binpow rsa " + ours, "%d bits", []int{1024, 4096}, 512, 3, func(bits int) []entrant {
		key, x := file(seededKey(bits)), seeded(bits-1)
		return []entrant{
			commandEntrant("rsa", ours, "--key", key, x.String()),
			rawProcess(opensslName, "openssl", string(x.Bytes()), append([]string{"pkeyutl", "-inkey", key, "-pkeyopt", "rsa_padding_mode:none"}, theirs...)...),
		}
	}}
}

var dhSizes = []int{2048, 8192}

// OpenSSL's library enters with the power that its own key generation and derivation take.
var dhCalls = []call{
	{"ffdh.Group.GenerateKey, ffdh.Group.NewPrivateKey", "ffdhe%d", dhSizes, 0, 0, func(bits int) []entrant {
		group, key := dhKey(bits)
		p, g, _ := group.Params()
		x := key.Bytes()
		return append(problem{g, new(big.Int).SetBytes(x), p}.powerPeers(openssl.MontConsttimePrepared),
			secretEntrant(func() []byte { return must(group.GenerateKey(bytes.NewReader(x))).PublicKey().Bytes() }))
	}},
	{"ffdh.PrivateKey.DH", "ffdhe%d", dhSizes, 0, 0, func(bits int) []entrant {
		group, key := dhKey(bits)
		p, _, _ := group.Params()
		y, x := new(big.Int).SetBytes(key.PublicKey().Bytes()), new(big.Int).SetBytes(key.Bytes())
		return append(problem{y, x, p}.powerPeers(openssl.MontConsttimePrepared), secretEntrant(func() []byte { return must(key.DH(key.PublicKey())) }))
	}},
	{"ffdh.Group.NewPublicKey", "ffdhe%d, beside a Jacobi symbol", dhSizes, 0, 0, func(bits int) []entrant {
		group, key := dhKey(bits)
		p, _, _ := group.Params()
		data := key.PublicKey().Bytes()
		y := new(big.Int).SetBytes(data)
		return []entrant{problem{y, y, p}.onGMP((*gmp.Operands).Jacobi), secretEntrant(func() []byte {
			must(group.NewPublicKey(data))
			return []byte{1}
		})}
	}},
	{"ffdh.NewInsecureGroup, ffdh.NewGroup", "p of %d bits and q of 256, with their tests", []int{512, 2048}, 400, 3, func(bits int) []entrant {
		p, g, q := schnorrGroup(bits)
		return []entrant{
			checkedEntrant(ourName, func() *ffdh.Group { return must(ffdh.NewInsecureGroup(p, g, q)) }, func(group *ffdh.Group) *big.Int {
				p, _, _ := group.Params()
				return p
			}),
			pariEntrant("(p, g, q) -> if(ispseudoprime(p) && ispseudoprime(q) && Mod(g, p)^q == 1, p)", fmt.Sprint(p, ",", g, ",", q), ""),
		}
	}},
	{"ffdh.NamedGroup", "ffdhe%d", dhSizes, 0, 0, func(bits int) []entrant {
		name := fmt.Sprint("ffdhe", bits)
		return []entrant{goEntrant(ourName, func() *ffdh.Group { return must(ffdh.NamedGroup(name)) })}
	}},
	{"binpow dh keygen", "ffdhe%d", dhSizes, 0, 0, func(bits int) []entrant {
		group := fmt.Sprint("ffdhe", bits)
		blocks := func(output string) string { return fmt.Sprint(strings.Count(output, "BEGIN PRIVATE KEY")) } // since the keys differ
		return []entrant{
			process{program: ourProgram(), args: []string{"dh", "keygen", "--group", group}, view: blocks}.entrant(ourName),
			process{program: "openssl", args: []string{"genpkey", "-algorithm", "DH", "-pkeyopt", "group:" + group}, view: blocks}.entrant(opensslName),
		}
	}},
	{"binpow dh public", "ffdhe%d", dhSizes, 0, 0, func(bits int) []entrant {
		key, _ := dhFiles(bits)
		return []entrant{rawProcess(ourName, ourProgram(), "", "dh", "public", "--key", key), rawProcess(opensslName, "openssl", "", "pkey", "-pubout", "-in", key)}
	}},
	{"binpow dh derive", "ffdhe%d", dhSizes, 0, 0, func(bits int) []entrant {
		key, peer := dhFiles(bits)
		return []entrant{
			commandEntrant("dh", "derive", "--key", key, "--peer", peer),
			rawProcess(opensslName, "openssl", "", "pkeyutl", "-derive", "-inkey", key, "-peerkey", peer),
		}
	}},
}

// dhKey returns a standard group, and the same key in it at every call.
func dhKey(bits int) (*ffdh.Group, *ffdh.PrivateKey) {
	group := must(ffdh.NamedGroup(fmt.Sprint("ffdhe", bits)))
	return group, must(group.GenerateKey(bytes.NewReader(seeded(1024).Bytes())))
}

// dhFiles returns the paths of a new private key and of its public key.
func dhFiles(bits int) (private, public string) {
	private = (&process{program: ourProgram(), args: []string{"dh", "keygen", "--group", fmt.Sprint("ffdhe", bits)}}).run()
	return private, (&process{program: ourProgram(), args: []string{"dh", "public", "--key", private}}).run()
}

// schnorrGroup returns a prime p of the given length, and a g whose order is a prime q of 256 bits.
func schnorrGroup(bits int) (p, g, q *big.Int) {
	r := fullShape(bits).source()
	q, _, _ = paillierPrimes(r, 512)
	for p = new(big.Int); ; {
		cofactor := shifted(random(r, bits-257), 1)
		if p.Mul(cofactor, q).SetBit(p, 0, 1); p.BitLen() == bits && gmp.Linked.ProbablyPrime(p) {
			return p, gmp.Linked.Exp(big.NewInt(2), cofactor, p), q
		}
	}
}

var evmCalls = []call{
	{"evm.Fork.Run, evm.Fork.RequiredGas", "three numbers of %d bytes", []int{32, 256}, 100, 3, func(size int) []entrant {
		return besideGeth(evmShape{size, size, size, 8 * size, oddModulus, 0}.inputs(4))
	}},
	{"evm.Fork.Run", "%d bytes, exponent 65537", []int{32, 1024}, 100, 2, func(size int) []entrant {
		return besideGeth([][]byte{evmInput([3]int{size, 3, size}, [3]*big.Int{seeded(8*size - 1), big.NewInt(65537), seeded(8 * size)})})
	}},
	{"evm.Fork.NormalizeInput", "three numbers of %d bytes", []int{32, 1024}, 100, 0, func(size int) []entrant {
		input := evmShape{size, size, size, 8 * size, oddModulus, 0}.inputs(1)[0]
		by := func(name string, contract vm.PrecompiledContract) entrant {
			normalize := contract.(interface{ NormalizeInput([]byte) ([]byte, bool) }).NormalizeInput
			return byteEntrant(name, func() []byte {
				key, _ := normalize(input)
				return key
			})
		}
		return []entrant{by(ourName, evm.Osaka), by(gethName, gethForks[evm.Osaka])}
	}},
	{"binpow evm", "three numbers of %d bytes", []int{32, 1024}, 100, 3, func(size int) []entrant {
		p := fullShape(8*size).problems(0, 1)[0]
		input := evmInput([3]int{size, size, size}, [3]*big.Int{p.x, p.y, p.m})
		return []entrant{
			process{program: ourProgram(), args: []string{"evm", "--format", "json", hex.EncodeToString(input)}, view: func(output string) string {
				var report struct{ Output string }
				must(0, json.Unmarshal([]byte(output), &report))
				return new(big.Int).SetBytes(must(hex.DecodeString(strings.TrimPrefix(report.Output, "0x")))).String()
			}}.entrant(ourName),
			gpEntrant(fmt.Sprintf("print(lift(Mod(%v, %v)^%v))", p.x, p.m, p.y)),
		}
	}},
}

func besideGeth(inputs [][]byte) []entrant {
	return []entrant{precompileEntrant(ourName, evm.Osaka, inputs), precompileEntrant(gethName, gethForks[evm.Osaka], inputs)}
}
