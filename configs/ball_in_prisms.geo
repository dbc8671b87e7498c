// A ball of radius 0.4 at x = -0.8, lined with prisms, in the channel [-2, 2] × [-1.2, 1.2]².
DefineConstant[layers = 8, ball_size = 0.11, wall_size = 0.4];

Point(1) = {-0.8, 0, 0};
Point(2) = {-0.4, 0, 0, ball_size};
Point(3) = {-0.8, 0.4, 0, ball_size};
Point(4) = {-1.2, 0, 0, ball_size};
Point(5) = {-0.8, -0.4, 0, ball_size};
Point(6) = {-0.8, 0, 0.4, ball_size};
Point(7) = {-0.8, 0, -0.4, ball_size};
For i In {0 : 3}
  Circle(1 + i) = {2 + i, 1, 2 + (i + 1) % 4};
  Circle(5 + i) = {2 + i, 1, 6};
  Circle(9 + i) = {2 + i, 1, 7};
EndFor
For i In {0 : 3}
  Curve Loop(1 + i) = {1 + i, 5 + (i + 1) % 4, -(5 + i)};
  Curve Loop(5 + i) = {-(1 + i), 9 + i, -(9 + (i + 1) % 4)};
  Surface(1 + i) = {1 + i} In Sphere {1};
  Surface(5 + i) = {5 + i} In Sphere {1};
EndFor

// The first prism is 0.0005 high, and each is 1.7 times as high as the one below.
tops() = {1 : 8};
fluid() = {};
If (layers > 0)
  For i In {0 : layers - 1}
    counts(i) = 1;
    heights(i) = 5e-4 * (1.7^(i + 1) - 1) / 0.7;
  EndFor
  made() = Extrude {Surface{1 : 8}; Layers{counts(), heights()}; Recombine;};
  For i In {0 : 7}
    tops(i) = made(5 * i);
    fluid(i) = made(5 * i + 1);
  EndFor
EndIf

corner = newp;
Point(corner) = {-2, -1.2, -1.2, wall_size};
edge() = Extrude {4, 0, 0} {Point{corner};};
floor() = Extrude {0, 2.4, 0} {Curve{edge(1)};};
box() = Extrude {0, 0, 2.4} {Surface{floor(1)};};
Delete {Volume{box(1)};}
walls() = {floor(1), box(0), box({2 : 5})};
Surface Loop(1001) = walls();
Surface Loop(1002) = tops();
Volume(1000) = {1001, 1002};

Physical Surface("walls") = walls();
Physical Surface("body") = {1 : 8};
Physical Volume("fluid") = {fluid(), 1000};
