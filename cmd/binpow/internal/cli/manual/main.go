// Manual prints the manual page binpow(1), which it makes from the command's own help.
//
// Usage:
//
//	go run ./cmd/binpow/internal/cli/manual [-version VERSION] [-date YYYY-MM-DD] | man -l -
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/binpow/binpow/cmd/binpow/internal/cli"
)

func main() {
	version := flag.String("version", "(devel)", "the version in the footer")
	date := flag.String("date", time.Now().Format(time.DateOnly), "the date in the footer")
	flag.Parse()
	if _, err := os.Stdout.WriteString(manual(cli.Commands(), *version, *date)); err != nil {
		log.Fatal(err)
	}
}

func manual(root *cobra.Command, version, date string) string {
	var p page
	p.macro("TH", "BINPOW", "1", date, "binpow "+version, "User Commands")
	p.macro("nh") // a hyphen added to a flag or a number would be misread
	p.macro("ad", "l")
	p.macro("SH", "NAME")
	p.text("binpow - raise numbers, matrices, polynomials and more to powers")
	p.macro("SH", "SYNOPSIS")
	p.verbatim(root.UseLine() + "\n" + root.Name() + " COMMAND ...")
	p.macro("SH", "DESCRIPTION")
	p.prose(root.Long)
	p.macro("SH", "OPTIONS")
	p.item("-h, --help", "print the help of binpow, or of any command")
	p.flags(root)
	p.macro("SH", "COMMANDS")
	p.subcommands(root)

	p.macro("SH", "ENVIRONMENT")
	p.item("BINPOW_KERNEL", "names the kernel to use at every size that it serves. binpow version shows some of the names.")
	p.item("GODEBUG", "cpu.avx512f=off turns off the AVX-512 kernels, and cpu.all=off chooses the portable ones.")
	p.macro("SH", "EXIT STATUS")
	statuses := cli.ExitStatuses()
	for _, status := range slices.Sorted(maps.Keys(statuses)) {
		p.item(strconv.Itoa(status), statuses[status])
	}
	p.macro("SH", "EXAMPLES")
	p.examples(root.Example)
	p.macro("SH", "SEE ALSO")
	p.text("The full documentation is in /usr/share/doc/binpow, or in the docs folder of a release archive.")
	return p.String()
}

// subcommands gives each command below parent a subsection.
func (p *page) subcommands(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		if !cmd.IsAvailableCommand() {
			continue
		}
		p.macro("SS", escape(cmd.UseLine()))
		if cmd.Long != "" {
			p.prose(cmd.Long)
		} else {
			p.prose(cmd.Short + ".")
		}
		p.flags(cmd)
		if cmd.Example != "" {
			p.prose("Examples:")
			p.macro("RS", "2")
			p.examples(cmd.Example)
			p.macro("RE")
		}
		p.subcommands(cmd)
	}
}

func (p *page) flags(cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		tag := "--" + f.Name
		if f.Shorthand != "" {
			tag = "-" + f.Shorthand + ", " + tag
		}
		value, usage := pflag.UnquoteUsage(f)
		if !slices.Contains([]string{"", "0", "false", "[]"}, f.DefValue) {
			usage += fmt.Sprintf(" (default %s)", f.DefValue)
		}
		p.item(strings.TrimSpace(tag+" "+value), usage)
	})
}

// examples puts each remark, which follows two spaces in the help, below its command, where it
// has room.
func (p *page) examples(text string) {
	for line := range strings.Lines(text) {
		command, remark, _ := strings.Cut(strings.TrimSpace(line), "  ")
		p.item(command, strings.TrimSpace(remark))
	}
}
