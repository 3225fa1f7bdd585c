package main

var commandCalls = []call{}
