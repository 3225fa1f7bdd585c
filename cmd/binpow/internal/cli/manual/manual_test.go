package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/binpow/binpow/cmd/binpow/internal/cli"
)

func TestEveryCommandHasASectionWithItsFlags(t *testing.T) {
	root := cli.Commands()
	text := manual(root, "v1.0.0", "2026-01-02")

	var check func(cmd *cobra.Command, heading string)
	check = func(cmd *cobra.Command, heading string) {
		_, section, found := strings.Cut(text, heading)
		if !found {
			t.Errorf("%s has no section", cmd.CommandPath())
		}
		section, _, _ = strings.Cut(section, "\n.S")
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !strings.Contains(section, escape("--"+f.Name)) {
				t.Errorf("the section of %s lacks --%s", cmd.CommandPath(), f.Name)
			}
		})
		for _, sub := range cmd.Commands() {
			if sub.Name() != "help" {
				check(sub, `.SS "`+escape(sub.UseLine())+`"`)
			}
		}
	}
	check(root, ".SH OPTIONS")
}

func TestTextIsNeverTakenForRoff(t *testing.T) {
	var p page
	p.text(".5 \\n\n'2^3' \"-2¹\"")
	want := `\&.5 \en` + "\n" + `\(aq2\(ha3\(aq \(dq\-2\[u00B9]\(dq` + "\n"
	if got := p.String(); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
