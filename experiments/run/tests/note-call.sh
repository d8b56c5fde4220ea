#!/bin/sh
# Stands in for the program that it is linked as.
name=$(basename "$0")
echo "$name $*" >> calls
[ "$name" != "$FAILING" ]
