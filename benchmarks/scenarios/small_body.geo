// A ball of radius 0.1 at the origin, in a square or a cube with a uniform far field.
// The including file sets `dimension`, `half_width` and `far_size`.
SetFactory("OpenCASCADE");
w = half_width;
If (dimension == 2)
  Rectangle(1) = {-w, -w, 0, 2 * w, 2 * w};
  Disk(2) = {0, 0, 0, 0.1};
  BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
  Physical Curve("body") = Curve In BoundingBox{-0.2, -0.2, -0.2, 0.2, 0.2, 0.2};
  Physical Surface("fluid") = {3};
Else
  Box(1) = {-w, -w, -w, 2 * w, 2 * w, 2 * w};
  Sphere(2) = {0, 0, 0, 0.1};
  BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
  Physical Surface("body") = Surface In BoundingBox{-0.2, -0.2, -0.2, 0.2, 0.2, 0.2};
  Physical Volume("fluid") = {3};
EndIf

Field[1] = MathEval;
Field[1].F = Sprintf("min(%g, %g + 0.4 * (sqrt(x * x + y * y + z * z) - 0.1))", far_size, far_size / 4);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.HighOrderOptimize = 1;
