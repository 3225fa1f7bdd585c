package main

var rootCalls = []call{}
