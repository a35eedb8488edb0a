#!/usr/bin/env bash
# Writes the results in this folder from its two tiles, with the program that is given.
cat west.csv <(tail -n +2 east.csv) >plate.csv
"$1" detect plate.csv -o result.pcd --report report.json --min-diameter 1 --threads 1
"$1" detect plate.csv -o result.ply --max-diameter 100 --sensitivity 1
"$1" detect plate.csv -o result.csv --columns x,y,z
"$1" detect plate.csv -o paper.pcd --method lodd -k 20 --ratio 0.2 --weight 0.5
"$1" fill plate.csv -o filled.pcd --holes 1
"$1" survey west.csv east.csv -o survey --format ply
rm plate.csv
