%%MatrixMarket matrix coordinate real general
4 3 10
1 1 0.5
1 2 0.25
1 3 0.25
2 1 0.125
2 2 0.125
2 3 0.75
3 2 0.875
3 3 0.125
4 1 0.625
4 2 0.375
