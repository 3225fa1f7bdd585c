package main

var secretCalls = []call{}
