// Schäfer and Turek's channel of 1996 at a tenth of its size, in metres. The cylinder is 10 mm across.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.22, 0.041};
Disk(2) = {0.02, 0.02, 0, 0.005};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

e = 1e-4;
Physical Curve("cylinder") = Curve In BoundingBox{0.01, 0.01, -1, 0.03, 0.03, 1};
Physical Curve("inlet") = Curve In BoundingBox{-e, -e, -1, e, 0.05, 1};
Physical Curve("outlet") = Curve In BoundingBox{0.22 - e, -e, -1, 0.23, 0.05, 1};
Physical Curve("walls") = {Curve In BoundingBox{-e, -e, -1, 0.23, e, 1},
                           Curve In BoundingBox{-e, 0.041 - e, -1, 0.23, 0.05, 1}};
Physical Surface("water") = {3};

Field[1] = MathEval;
Field[1].F = "min(0.012, 0.0005 + 0.3*(sqrt((x - 0.02)^2 + (y - 0.02)^2) - 0.005))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 3;
