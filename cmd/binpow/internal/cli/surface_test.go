package cli

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func visibleCommands(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			all = append(all, visibleCommands(sub)...)
		}
	}
	return all
}

func commandTree() []*cobra.Command {
	return visibleCommands(Commands())
}

// TestSurfaceIsRecorded holds the commands, flags, choices and defaults to
// api/command.txt. A line may be added there, and never removed.
func TestSurfaceIsRecorded(t *testing.T) {
	var current []string
	for _, cmd := range commandTree() {
		current = append(current, cmd.CommandPath())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			name := cmd.CommandPath() + " --" + f.Name
			current = append(current, name)
			if f.Shorthand != "" {
				current = append(current, name+" is also -"+f.Shorthand)
			}
			if !slices.Contains([]string{"", "0", "false"}, f.DefValue) {
				current = append(current, name+" is by default "+f.DefValue)
			}
			if choices := strings.Split(f.Value.Type(), "|"); len(choices) > 1 {
				for _, choice := range choices {
					current = append(current, name+" "+choice)
				}
			}
		})
	}
	text, err := os.ReadFile("../../../../api/command.txt")
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range recorded {
		if !slices.Contains(current, line) {
			t.Errorf("promised, and gone: %s", line)
		}
	}
	for _, line := range current {
		if !slices.Contains(recorded, line) {
			t.Errorf("missing from api/command.txt: %s", line)
		}
	}
}

func TestHelpHasOneStyle(t *testing.T) {
	summary, usage := regexp.MustCompile(`^[A-Z].*[^.]$`), regexp.MustCompile(`^[a-z].*[^.]$`)
	for _, cmd := range commandTree()[1:] {
		if !summary.MatchString(cmd.Short) || cmd.Long != "" && !strings.HasPrefix(cmd.Long, cmd.Name()+" ") {
			t.Errorf("%s: the summary must start with a capital and have no full stop, and the description start with the name", cmd.CommandPath())
		}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !usage.MatchString(f.Usage) {
				t.Errorf("%s --%s: %q must start in lower case and have no full stop", cmd.CommandPath(), f.Name, f.Usage)
			}
		})
	}
}
