package main

var monoidCalls = []call{}
