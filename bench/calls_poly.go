package main

var polyCalls = []call{}
