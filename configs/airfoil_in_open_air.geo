// A NACA 0012 of chord 1 with a closed trailing edge and a layer for Re 1000, in a circle of radius 100.
n = 100;
For i In {0 : 2 * n - 1}
  x = (1 + Cos(Pi * i / n)) / 2;
  y = 0.6 * (0.2969 * Sqrt(x) - 0.1260 * x - 0.3516 * x^2 + 0.2843 * x^3 - 0.1036 * x^4);
  Point(i + 1) = {x, i < n ? y : -y, 0};
EndFor
Spline(1) = {1 : n / 2 + 1};
Spline(2) = {n / 2 + 1 : 3 * n / 2 + 1};
Spline(3) = {3 * n / 2 + 1 : 2 * n, 1};
Point(1000) = {0.5, 0, 0};
Point(1001) = {100.5, 0, 0};
Point(1002) = {-99.5, 0, 0};
Circle(4) = {1001, 1000, 1002};
Circle(5) = {1002, 1000, 1001};
Curve Loop(1) = {4, 5};
Curve Loop(2) = {1 : 3};
Plane Surface(1) = {1, 2};
Physical Curve("airfoil") = {1 : 3};
Physical Curve("far") = {4, 5};
Physical Surface("air") = {1};

// Fine at both ends, and growing with the distance from the chord and its wake.
Field[1] = MathEval;
Field[1].F = "min(min(0.012 + 0.2 * sqrt(x^2 + y^2), 0.008 + 0.22 * sqrt((x - 1)^2 + y^2)), 0.075 + 0.5 * sqrt(max(abs(x - 0.7) - 0.9, 0)^2 + max(abs(y) - 0.2, 0)^2))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;

Field[2] = BoundaryLayer;
Field[2].CurvesList = {1 : 3};
Field[2].Size = 0.004;
Field[2].Ratio = 1.8;
Field[2].Thickness = 0.03;
Field[2].FanPointsList = {1};
BoundaryLayer Field = 2;
