// A sphere of radius 0.5 at x = -1 in the channel [-2, 2] × [-1, 1]².
SetFactory("OpenCASCADE");
Box(1) = {-2, -1, -1, 4, 2, 2};
Sphere(2) = {-1, 0, 0, 0.5};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

body() = Surface In BoundingBox{-1.6, -0.6, -0.6, -0.4, 0.6, 0.6};
walls() = Abs(Boundary{Volume{3};});
walls() -= body();
Physical Surface("walls") = walls();
Physical Surface("body") = body();
Physical Volume("fluid") = {3};

Mesh.MeshSizeMin = 0.3;
Mesh.MeshSizeMax = 0.3;
Mesh.HighOrderOptimize = 1;
