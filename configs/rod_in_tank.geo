// The section of a rod, 2 mm across, near the top of a tank of 20 mm by 40 mm.
SetFactory("OpenCASCADE");
Rectangle(1) = {-0.01, -0.032, 0, 0.02, 0.04};
Disk(2) = {0, 0, 0, 0.001};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};

rod() = Curve In BoundingBox{-0.002, -0.002, -1, 0.002, 0.002, 1};
tank() = Curve{:};
tank() -= rod();
Physical Curve("rod") = {rod()};
Physical Curve("tank") = {tank()};
Physical Surface("water") = {3};

Field[1] = MathEval;
Field[1].F = "min(0.0028, 0.00032 + 0.3*(sqrt(x^2 + y^2) - 0.001))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
