// Package featurecheck holds the test that no routine of x86 assembly is called on a processor that
// lacks a feature it uses. It needs no such processor, nor one that has every feature.
package featurecheck
