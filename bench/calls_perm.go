package main

var permCalls = []call{}
