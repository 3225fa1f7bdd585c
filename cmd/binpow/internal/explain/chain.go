package explain

import (
	"context"
	"iter"
	"math/big"

	"github.com/binpow/binpow"
	"github.com/binpow/binpow/chain"
)

// maxChainBits keeps a search to a fraction of a second.
const maxChainBits = 4096

// A searchedChain is the method that looks briefly for a chain. The search repeats
// its result, and the last is kept, since it is asked for to count and then to run.
type searchedChain struct {
	n     *big.Int
	chain *chain.Chain
}

func (s *searchedChain) Steps(n *big.Int) (iter.Seq[binpow.Step], error) {
	if s.n == nil || s.n.Cmp(n) != 0 {
		// The explorer's plot searches for some hundreds of exponents.
		c, err := chain.Search(context.Background(), n, chain.Options{Effort: 10 + 5000/(n.BitLen()+10)})
		if err != nil {
			return nil, err
		}
		s.n, s.chain = new(big.Int).Set(n), c
	}
	return s.chain.Steps(n)
}

func (n *narrator) chainState(rec record) string {
	written := func(x *power) string { return n.symbol + "^" + n.number(x.exp) }
	return written(rec.x) + " · " + written(rec.y) + n.equals() + n.named(rec.z)
}
