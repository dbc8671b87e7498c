// A sphere of radius 0.5 in the cube [-1, 1]³.
SetFactory("OpenCASCADE");
Box(1) = {-1, -1, -1, 2, 2, 2};
Sphere(2) = {0, 0, 0, 0.5};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

body() = Surface In BoundingBox{-0.6, -0.6, -0.6, 0.6, 0.6, 0.6};
walls() = Abs(Boundary{Volume{3};});
walls() -= body();
Physical Surface("walls") = walls();
Physical Surface("body") = body();
Physical Volume("fluid") = {3};

Mesh.MeshSizeMin = 0.235;
Mesh.MeshSizeMax = 0.235;
Mesh.HighOrderOptimize = 1;
