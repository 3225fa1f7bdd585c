package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/binpow/binpow/modexp"
)

var commandTable = table{
	name:  "command",
	title: "The batch command",
	caption: "Rows a second on one core, each row with its own odd modulus and a full exponent. The command reads a file of\n" +
		"decimal rows and writes to a pipe, and its time includes starting. `modexp.Batch` is given the same numbers in memory.",
	columns: []string{"Rows", "`binpow batch`", "`modexp.Batch`", "Command ÷ library"},
	budget:  8 * time.Second,
	measure: measureCommand,
}

// commandRounds is how many turns the command and the library each take. Of many short turns, some
// escape the noise of a shared machine.
const commandRounds = 12

func measureCommand(opt options) ([][]string, error) {
	var rows [][]string
	for _, bits := range []int{64, 2048} {
		name := fmt.Sprint(bits, " bits")
		if !opt.rows.MatchString(name) {
			continue
		}
		command, library, err := commandRates(fullShape(bits).problems(math.MaxInt64, 1), opt.budget/(2*commandRounds))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		rows = append(rows, []string{name, fmt.Sprint(int(command)), fmt.Sprint(int(library)), ratio(command, library)})
	}
	return rows, nil
}

// commandRates returns the best rows a second of the command and of the library. They take turns
// over the problems, repeated to fill about the given time. The answers are checked by math/big.
func commandRates(ps []problem, turn time.Duration) (command, library float64, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var jobs []modexp.Job
	var rows, answers strings.Builder
	for _, p := range ps {
		jobs = append(jobs, modexp.Job{Base: p.x, Exp: p.y, Mod: p.m})
		fmt.Fprintln(&rows, p.x, p.y, p.m)
		fmt.Fprintln(&answers, new(big.Int).Exp(p.x, p.y, p.m))
	}
	timeLibrary := func(passes int) time.Duration {
		start := time.Now()
		for range passes {
			must(modexp.Batch(context.Background(), jobs))
		}
		return time.Since(start)
	}
	passes := 1 + int(turn/timeLibrary(1))
	input := tempFile(strings.Repeat(rows.String(), passes))
	want := strings.Repeat(answers.String(), passes)

	count := float64(passes * len(ps))
	for range commandRounds {
		library = max(library, count/timeLibrary(passes).Seconds())

		cmd := process{program: ourProgram(), args: []string{"batch", input}}
		start := time.Now()
		output := cmd.run()
		command = max(command, count/time.Since(start).Seconds())
		if string(must(os.ReadFile(output))) != want {
			return 0, 0, errors.New("the command's answers differ from those of math/big")
		}
	}
	return command, library, nil
}
