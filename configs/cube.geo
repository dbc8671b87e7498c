// The unit cube.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Physical Surface("walls") = {1:6};
Physical Volume("fluid") = {1};

Mesh.MeshSizeMin = 0.2;
Mesh.MeshSizeMax = 0.2;
