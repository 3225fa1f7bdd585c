package main

var keyCalls = []call{}
