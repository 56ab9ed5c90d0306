"""Numba over flat integer arrays. Nothing here knows the model's classes.

`layout` explains the data. A sweep calls `sweep`, which lists shapes (`symmetry`) and node degrees
(`degrees`), builds their states (`realize`), and then either builds the matrix (`matrix`, `moves`)
and runs the three checks (`checks`), or settles connectivity from the local minima (`minima`).

The sampler of real data is `walk`, on the data of `hands`, with `copies` to find equal edges.
"""
