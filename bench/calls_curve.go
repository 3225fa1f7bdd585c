package main

var curveCalls = []call{}
