// A thin elliptic plate of chord 1, tilted by 45 degrees, in a large box.
SetFactory("OpenCASCADE");
Rectangle(1) = {-30, -40, 0, 60, 60};
Disk(2) = {0, 0, 0, 0.5, 0.0625};
Rotate{{0, 0, 1}, {0, 0, 0}, Pi / 4}{Surface{2};}
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
plate() = Curve In BoundingBox{-1, -1, -1, 1, 1, 1};
walls() = Curve{:};
walls() -= plate();
Physical Curve("plate") = {plate()};
Physical Curve("far") = {walls()};
Physical Surface("air") = {3};

// Fine at both tips.
Field[1] = MathEval;
Field[1].F = "min(0.025 + 0.45 * sqrt((abs(x + y) / sqrt(2) - 0.5)^2 + (x - y)^2 / 2), 0.5 * max(sqrt(x^2 + y^2) - 1, 0) + 0.3)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
