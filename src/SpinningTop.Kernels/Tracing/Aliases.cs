global using DragTerm = SpinningTop.Physics.NoSlip.WallDrag<SpinningTop.Kernels.Tracing.Term>.Local;
global using PoseTerm = SpinningTop.Physics.Wide.PoseWide<SpinningTop.Kernels.Tracing.Term>;
global using QuaternionTerm = SpinningTop.Physics.Wide.QuaternionWide<SpinningTop.Kernels.Tracing.Term>;
global using TwistTerm = SpinningTop.Physics.Wide.TwistWide<SpinningTop.Kernels.Tracing.Term>;
global using VectorTerm = SpinningTop.Physics.Wide.Vector3Wide<SpinningTop.Kernels.Tracing.Term>;
