// A circle of radius 0.5 in the square [-1, 1]².
SetFactory("OpenCASCADE");
Rectangle(1) = {-1, -1, 0, 2, 2};
Disk(2) = {0, 0, 0, 0.5};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

body() = Curve In BoundingBox{-0.6, -0.6, -0.1, 0.6, 0.6, 0.1};
walls() = Abs(Boundary{Surface{3};});
walls() -= body();
Physical Curve("walls") = walls();
Physical Curve("body") = body();
Physical Surface("fluid") = {3};

Mesh.MeshSizeMin = 0.29;
Mesh.MeshSizeMax = 0.29;
