package main

var wordCalls = []call{}
