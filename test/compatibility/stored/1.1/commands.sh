#!/usr/bin/env bash
# Writes the results in this folder, with the program that is given. It reads the tiles of release
# 1.0, and the project's samples through a link named data.
cat ../1.0/west.csv <(tail -n +2 ../1.0/east.csv) >plate.csv
"$1" detect plate.csv -o result.pcd --report report.json --holes-table holes.csv --view surface
"$1" detect plate.csv -o result.ply --floats --color --loops loops.obj --shapes circle,free
"$1" detect plate.csv -o result.las
"$1" detect plate.csv -o result.laz
"$1" detect plate.csv -o result.csv
"$1" detect plate.csv -o paper.pcd --method lodd -k 12 --ratio 0.15 --weight 0.3
"$1" fill plate.csv -o filled.pcd --report filled.json --max-error 1
"$1" survey ../1.0/west.csv ../1.0/east.csv -o survey --format ply
"$1" detect data/board.pcd --viewpoint 0,0,0 --shapes circle --causes opening --holes-table board.csv
"$1" survey data/tiles/*.laz -o tiles --first-returns --classes 2,5 --usgs-voids 2 --loops voids.geojson
mv tiles/report.json voids.json
rm -r plate.csv tiles voids.coverage.geojson
