package main

var primeCalls = []call{}
