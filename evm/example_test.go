package evm_test

import (
	"fmt"

	"github.com/binpow/binpow/evm"
)

func ExampleFork_Run() {
	input := make([]byte, 96)
	input[31], input[63], input[95] = 1, 1, 2 // the lengths
	input = append(input, 7, 100, 0, 13)      // 7^100 mod 13

	output, err := evm.Osaka.Run(input)
	fmt.Printf("%#x %v\n", output, err)
	// Output: 0x0009 <nil>
}

func ExampleFork_RequiredGas() {
	input := make([]byte, 96+3*32)
	input[31], input[63], input[95] = 32, 32, 32
	input[96+32] = 0x80 // an exponent of 256 bits

	for _, fork := range []evm.Fork{evm.Byzantium, evm.Berlin, evm.Osaka} {
		fmt.Println(fork, fork.RequiredGas(input))
	}
	// Output:
	// Byzantium 13056
	// Berlin 1360
	// Osaka 4080
}
