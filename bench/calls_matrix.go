package main

var matrixCalls = []call{}
