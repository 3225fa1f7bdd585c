// Package browsertest tests the explorer's page in Chromium. It is a module of its own
// so that chromedp stays out of the module graph of those who import the library.
package browsertest
