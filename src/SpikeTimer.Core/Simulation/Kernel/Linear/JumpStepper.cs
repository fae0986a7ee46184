using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Neurons;

namespace SpikeTimer.Kernel;

/// <summary>
/// For neurons that only a jump can carry over threshold. It does what <see cref="ScalarStepper"/> would, without a
/// call.
/// </summary>
internal sealed unsafe class JumpStepper(Population population, SlotStates states, LifDynamics lif)
    : Stepper(population, states)
{
    public static bool Suits(LifDynamics lif) => Array.TrueForAll(lif.Constants, own => lif.OnlyJumpsFire(own));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ArrivalLists lists, long until, FiredSpikes fired)
    {
        SlotStates slots = States;
        ArrivalNode* nodes = lists.Nodes;
        for (int index = 0; index < lists.SlotCount; index++)
        {
            int slot = lists.Slots[index], node = slots.Heads[slot];
            var record = (LifState*)(slots.Records + (nint)slot * (LifState.Size + 1));
            ref readonly LifConstants own = ref lif.Of(slot);
            var neuron = new LifState
            {
                Voltage = record->Voltage,
                Hold = record->Hold,
                Drive = own.Drive,
                Carry = record->Carry,
            };
            long updated = slots.Updated(slot);

            // It needs no wake, unless it starts at threshold.
            if (slots.Wakes.Times[slot] == 0)
            {
                SynapticInput input = ScalarStepper.TakeSums(nodes, ref node, now: 0);
                var context = new NeuronContext(slots.Key, slot, now: 0);
                if (lif.Update(slots.State(slot), Duration.Zero, input, context).Fired)
                {
                    Fire(fired, 0, slot);
                }

                neuron = *record;
            }

            for (long now; (now = nodes[node].Time) < until; updated = now)
            {
                if (LifDynamics.Jump(ref neuron, own, now - updated, ScalarStepper.TakeSums(nodes, ref node, now)))
                {
                    Fire(fired, now, slot);
                }
            }

            // Such a wake brings it to the end of a slice.
            if (slots.Wakes.Times[slot] == until - 1 && until == lists.Horizon)
            {
                LifDynamics.Jump(ref neuron, own, until - 1 - updated, default);
                updated = until - 1;
            }

            record->Voltage = neuron.Voltage;
            record->Hold = neuron.Hold;
            record->Carry = neuron.Carry;
            slots.Heads[slot] = 0;
            slots.Wakes.Times[slot] = updated + Duration.NeverPicoseconds;
            slots.Updated(slot) = updated;
        }
    }
}
