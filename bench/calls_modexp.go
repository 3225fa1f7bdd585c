package main

var modexpCalls = []call{}
