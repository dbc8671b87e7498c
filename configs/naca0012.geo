// A NACA 0012 of chord 1 with a closed trailing edge, in a circle of radius 6.
SetFactory("OpenCASCADE");
n = 40;
For i In {0 : 2 * n - 1}
  x = (1 + Cos(Pi * i / n)) / 2;
  y = 0.6 * (0.2969 * Sqrt(x) - 0.1260 * x - 0.3516 * x^2 + 0.2843 * x^3 - 0.1036 * x^4);
  Point(i + 1) = {x, i < n ? y : -y, 0};
EndFor
Spline(1) = {1 : n + 1};
Spline(2) = {n + 1 : 2 * n, 1};
Circle(3) = {0.5, 0, 0, 6};
Curve Loop(1) = {3};
Curve Loop(2) = {1, 2};
Plane Surface(1) = {1, 2};
Physical Curve("airfoil") = {1, 2};
Physical Curve("far") = {3};
Physical Surface("air") = {1};

// Fine at the nose, and growing with the distance from the chord.
Field[1] = MathEval;
Field[1].F = "min(0.025 + 0.35 * sqrt(x * x + y * y), 0.07 + 0.25 * sqrt(max(abs(x - 0.5) - 0.5, 0)^2 + y * y))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.HighOrderOptimize = 1;
