//go:build go1.25

package web

import (
	"net/http"
	"sync"
	"testing"
	"testing/synctest"
)

func TestTimeAndRequestsAtWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tr := newTracer()
		tr.solve = endless
		var requests sync.WaitGroup
		for range maxAtWork {
			requests.Go(func() { wantRefusal(t, serve(tr, post("")), http.StatusServiceUnavailable, "time limit of 5s") })
		}
		synctest.Wait()
		wantRefusal(t, serve(tr, post("")), http.StatusServiceUnavailable, "limit of 8 requests at once")
		requests.Wait()

		tr.solve = solve
		if w := serve(tr, post("base=2&exp=3")); w.Code != http.StatusOK {
			t.Errorf("once the others have ended: got %d %q", w.Code, w.Body)
		}
	})
}
