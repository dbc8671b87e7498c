// An elliptic paddle in a round tank of radius 1.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Disk(2) = {0, 0, 0, 0.5, 0.2};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

paddle() = Curve In BoundingBox{-0.7, -0.7, -0.1, 0.7, 0.7, 0.1};
tank() = Abs(Boundary{Surface{3};});
tank() -= paddle();
Physical Curve("tank") = tank();
Physical Curve("paddle") = paddle();
Physical Surface("fluid") = {3};

Mesh.MeshSizeMin = 0.09;
Mesh.MeshSizeMax = 0.17;
Mesh.MeshSizeFromCurvature = 12;
