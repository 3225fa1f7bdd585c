// The two calls that the page makes.

async function call(path, options) {
  let response;
  try {
    response = await fetch(path, options);
  } catch {
    throw new Error("the server does not answer; start binpow web again");
  }
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.json();
}

export const fetchMethods = () => call("methods");

let latest = new AbortController();

/** Gives up on the trace that is on its way, which also stops the server's work on it. */
export function abandonTrace() {
  latest.abort();
}

/**
 * Returns the answer to a query, or null if it was abandoned or a later query has overtaken it.
 * A failure is an answer too, with a fault that belongs to no field.
 */
export async function fetchTrace(query) {
  abandonTrace();
  const { signal } = (latest = new AbortController());
  const answer = await call("trace", { method: "POST", body: new URLSearchParams(query), signal })
    .catch((error) => ({ faults: { request: error.message } }));
  return signal.aborted ? null : answer;
}
