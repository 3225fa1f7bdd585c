package power

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/binpow/binpow/cmd/binpow/internal/cli/console"
	"github.com/binpow/binpow/cmd/binpow/internal/web"
)

func newWeb(con *console.Console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "web",
		Short: "Serve a page that follows a power step by step",
		Example: `  binpow web                       on any free port
  binpow web --port 8080           on the same port each time, so that links last`,
		Long: `web serves the explorer to this machine alone, and prints its address. Open that in
a browser, and press Ctrl-C here when done. The page needs no network.`,
		Args:              console.OperandCount(0, 0),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var p port
	cmd.Flags().Var(&p, "port", "listen on this port of 127.0.0.1 (default: any free one)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		l, err := p.listen()
		if err != nil {
			return err
		}
		defer l.Close() //nolint:errcheck // Serve closes it too.
		if _, err := fmt.Fprintf(con.Out, "http://%s/\n", l.Addr()); err != nil {
			return err
		}
		return web.Serve(cmd.Context(), l)
	}
	return cmd
}

// A port is the value of --port. Zero leaves the choice to the system.
type port uint16

func (p *port) String() string { return strconv.Itoa(int(*p)) }
func (p *port) Type() string   { return "number" }

func (p *port) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 16)
	if err != nil {
		return errors.New("use a number from 1 to 65535, or 0 for any free port")
	}
	*p = port(n)
	return nil
}

func (p *port) listen() (net.Listener, error) {
	address := netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), uint16(*p))
	l, err := net.Listen("tcp4", address.String())
	if err == nil {
		return l, nil
	}
	var call *os.SyscallError
	if errors.As(err, &call) {
		err = call.Err // the rest repeats the address
	}
	return nil, fmt.Errorf("cannot listen on %s (%w); choose another --port, or leave it out for any free one", address, err)
}
