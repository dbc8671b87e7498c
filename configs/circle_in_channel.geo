// A circle of radius 0.5 at x = -1 in the channel [-2, 2] × [-1, 1].
SetFactory("OpenCASCADE");
Rectangle(1) = {-2, -1, 0, 4, 2};
Disk(2) = {-1, 0, 0, 0.5};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

body() = Curve In BoundingBox{-1.6, -0.6, -0.1, -0.4, 0.6, 0.1};
walls() = Abs(Boundary{Surface{3};});
walls() -= body();
Physical Curve("walls") = walls();
Physical Curve("body") = body();
Physical Surface("fluid") = {3};

Mesh.MeshSizeMin = 0.24;
Mesh.MeshSizeMax = 0.24;
