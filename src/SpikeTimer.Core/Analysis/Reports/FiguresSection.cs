using SpikeTimer.Comparisons;
using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Theory;

namespace SpikeTimer.Reports;

/// <summary>Reads <c>figures:</c> into a <see cref="FigurePlan"/>.</summary>
internal sealed class FiguresSection(IEnumerable<ReducedModel> models) : SectionReader
{
    public override Key Key { get; } = FigureKeys.Section(ModelReference.ShapeFor(models));

    public override object? Read(Setting section, Network network) => new FigurePlan(MeasurePlan.Of(network).Wrong.Count > 0 ? [] :
    [
        .. section.Entries.Where(entry => entry.Kind is not null && entry["enabled"].Flag() != false)
            .Select(entry => new EntryReader(entry, network, models).Read())
            .OfType<FigureRequest>(),
    ]);

    private sealed class EntryReader(Setting entry, Network network, IEnumerable<ReducedModel> models)
    {
        private const string NoTheory = "none";

        private readonly List<Observable> _groupings = [];
        private IReadOnlyList<TrialColumn> _columns = MeasurePlan.Of(network).Columns;
        private Unfolding? _unfolding;

        public FigureRequest? Read()
        {
            if (entry.Kind == FigureKind.Weights)
            {
                // Such a figure shows one trial of each point, so only parameters can divide it.
                _columns = [];
            }
            else if (entry.Kind is not (FigureKind.TimeCourse or FigureKind.AcrossTrials))
            {
                Unfold();
            }

            var request = new FigureRequest(entry.Kind!, new(entry.Name, entry["title"].Written?.Trim() ?? entry.Name)
            {
                Caption = entry["caption"].Written?.Trim() ?? "",
                Footnote = entry["footnote"].Written ?? "",
                Series = [.. entry["series"].Items.Select(ReadFactor)],
                Panels = [.. entry["panels"].Items.Select(ReadFactor)],
                Columns = (int?)entry["columns"].Whole(1, 6),
                X = AxisReader.Read(entry, "x"),
                Y = AxisReader.Read(entry, "y"),
            });
            FigureRequest? read = entry.Kind switch
            {
                FigureKind.TimeCourse => ReadTimeCourse(ReadStrips(request)),
                FigureKind.AcrossTrials => ReadAcrossTrials(ReadStrips(request)),
                FigureKind.Weights => ReadWeights(request),
                _ => ReadOfTrials(request),
            };
            return entry.HasProblems ? null : read;
        }

        // A curve that names no x keeps the copies, neurons or slices of its measure apart, as it does sweep points.
        private void Unfold()
        {
            bool isCurve = entry.Kind == FigureKind.Curve;
            IReadOnlyList<Setting> items = entry[entry.Kind!].Items;
            string?[] measures = [.. items.Select(item => (item.IsMap ? item["measure"] : item).Written)];
            IEnumerable<Setting> factors =
            [
                .. entry["series"].Items,
                .. entry["panels"].Items,
                .. isCurve ? entry["by"].Items : [],
                .. isCurve || entry.Kind == FigureKind.Scatter ? [entry["x"]] : Array.Empty<Setting>(),
                .. items.Append(entry).Select(item => item["where"]),
            ];
            _unfolding = Unfolding.NamedIn(factors.Select(factor => factor.Written).Concat(measures), network);
            string?[] words = [.. measures.Select(measure => MeasureFormula.NamesIn(measure)
                .SelectMany(name => _columns.Where(column => column.Measure == name).Take(1))
                .Select(column => column.Breakdown?.Word)
                .FirstOrDefault(word => word is not null)).Distinct()];
            if (isCurve && !entry["x"].IsGiven && words is [not null]
                && Unfolding.NamedIn(words, network) is { } unasked)
            {
                _unfolding = unasked;
                _groupings.Add(Observable.Of(unasked.Columns, unasked.Word));
            }

            _columns = _unfolding?.Columns ?? _columns;
        }

        private bool IsParameter(string name) =>
            network.Parameters.ContainsKey(name) && _columns.All(column => column.Name != name);

        /// <summary>A parameter, or something of each trial, which then joins the groupings. Gives its name.</summary>
        private string ReadFactor(Setting factor)
        {
            string name = factor.Written?.Trim() ?? "";
            if (IsParameter(name) || name == FigureLayout.Measure || _groupings.Any(known => known.Text == name))
            {
                return name;
            }

            bool isTimeCourse = entry.Kind == FigureKind.TimeCourse;
            string[] columns = isTimeCourse ? [MeasurePlan.Trial] : [.. _columns.Select(column => column.Name)];
            if ((isTimeCourse || columns is [] || ExpressionParser.IsName(name)) && !columns.Contains(name))
            {
                factor.Refuse(
                    $"There is no parameter or column '{name}' to divide the figure by.",
                    Spelling.Suggest(name, [.. network.Parameters.Keys, .. columns]));
            }
            else if (Observable.Read(factor, _columns) is { } grouping)
            {
                _groupings.Add(grouping);
            }

            return name;
        }

        private FigureRequest ReadOfTrials(FigureRequest request)
        {
            Setting? x = request.Kind is FigureKind.Curve or FigureKind.Scatter ? entry["x"] : null;
            if (request.Kind == FigureKind.Curve)
            {
                entry["by"].Items.ToList().ForEach(factor => ReadFactor(factor));
                string? along = x is { IsGiven: true, IsMap: false } ? ReadFactor(x) : null;
                request = request with { Layout = request.Layout with { Along = along } };
            }

            PlottedMeasure[] measures = [.. entry[request.Kind].Items.Select(ReadMeasure).OfType<PlottedMeasure>()];
            request = request with { Measures = measures, Groupings = _groupings };
            if (measures.Length == 0)
            {
                RefuseIfEmpty(entry[request.Kind]);
                return request;
            }

            Dimension[] plotted = [.. measures.Select(measure => measure.Source.Measure.Dimension)];
            if (x is null)
            {
                request = request with { Rescale = ReadRescale(entry["rescale"], plotted[0]) };
                AxisReader.CheckUnits(entry, "x", request.Layout.X, request.Rescale is null ? plotted : [Dimension.None]);
                return request;
            }

            Setting across = x.IsMap ? x["measure"] : x;
            Observable? measure = across.IsGiven && request.Layout.Along is null ? Observable.Read(across, _columns) : null;
            Dimension dimension = measure?.Dimension ?? plotted[0];
            Statistic? statistic = x.IsMap ? ReadStatistic(x["statistic"], dimension) : null;
            Dimension? onX = request.Layout.Along is { } name
                ? _groupings.Find(grouping => grouping.Text == name)?.Dimension
                    ?? (network.Parameters.GetValueOrDefault(name) as Value.Number)?.Quantity.Dimension
                : statistic?.DimensionFor(dimension) ?? measure?.Dimension;
            AxisReader.CheckUnits(entry, "x", request.Layout.X, onX is { } known ? [known] : []);
            AxisReader.CheckUnits(entry, "y", request.Layout.Y, [.. measures.SelectMany(each => each.Source.Checks.Select(check =>
                check.Statistic.DimensionFor(each.Source.Measure.Dimension)))]);
            return request with
            {
                XMeasure = measure,
                XStatistic = statistic,
                Layout = request.Layout with { HasDiagonal = entry["diagonal"].Flag() ?? false },
            };
        }

        private PlottedMeasure? ReadMeasure(Setting item)
        {
            Setting Nearest(string key) => item[key].IsGiven ? item[key] : entry[key];
            Setting written = item.IsMap ? item["measure"] : item;
            if (!written.IsGiven || Observable.Read(written, _columns) is not { } measure)
            {
                return null;
            }

            bool isCurve = entry.Kind == FigureKind.Curve;
            IEnumerable<Statistic> statistics = isCurve
                ? Nearest("statistic").Items.Select(each => ReadStatistic(each, measure.Dimension)).OfType<Statistic>()
                : entry.Kind == FigureKind.Scatter ? [] : [Statistic.Distribution];
            var source = new Comparison(entry.Name, entry.KeyPlace, ComparisonKind.Approximate, measure,
                [.. statistics.DefaultIfEmpty(Statistic.Mean).Select(statistic => new Check(statistic, null))])
            {
                Filter = Observable.ReadCondition(Nearest("where"), _columns),
                By = _groupings,
                Unfolding = _unfolding?.For(written),
            };
            string label = item["label"].Written ?? measure.Text;
            if (entry.Kind == FigureKind.Scatter)
            {
                return new(label, source, []);
            }

            Setting theory = Nearest("theory");
            source = source with { Reference = ReadOwnTheory(source, theory, isCurve ? Nearest("equals") : null) };
            return new(label, source, theory.IsGiven || source.Reference is not null ? ReadComparisons(theory) : null)
            {
                AxisLabel = isCurve ? item["y_label"].Written : null,
            };
        }

        private Reference? ReadOwnTheory(Comparison source, Setting theory, Setting? equals)
        {
            Variable[] grouped = Observable.Variables(_groupings);
            if (equals is { IsGiven: true } && (theory.IsMap || source.Checks.Count > 1))
            {
                equals.Refuse("'equals' predicts one statistic, with no model beside it.", "List the measure twice.");
            }

            if (theory.IsMap && ModelReference.Read(theory, models, _columns, grouped) is { } model)
            {
                theory.Attempt(() => model.Try(source));
                return model;
            }

            return equals?.Formula(source.Checks[0].Statistic.DimensionFor(source.Measure.Dimension), grouped) is { } formula
                ? new ExpressionReference(equals.Written!, formula)
                : null;
        }

        private string[] ReadComparisons(Setting theory)
        {
            IReadOnlyList<string> known = network.Section<ComparisonPlan>()?.Names ?? [];
            return [.. theory.Items.Select(name => name.Word([.. known, NoTheory], "comparison")).OfType<string>()];
        }

        private Statistic? ReadStatistic(Setting setting, Dimension dimension)
        {
            Statistic? statistic = Statistic.Read(setting, dimension, _columns);
            if (statistic == Statistic.Distribution)
            {
                setting.Refuse("A curve needs one number for each point.", "Use 'histogram:' in place of 'curve:'.");
            }

            return statistic;
        }

        private (string, Func<TrialGroup, double>)? ReadRescale(Setting setting, Dimension dimension)
        {
            if (Statistic.Named.FirstOrDefault(named => named.HasUnit && named.Name == setting.Written) is { } statistic)
            {
                return (statistic.Name, group => statistic.Of(group).Value);
            }

            if (IsParameter(setting.Written ?? ""))
            {
                return setting.Number(dimension) is { } value ? (setting.Written!, _ => value) : null;
            }

            return setting.IsGiven && Observable.Read(setting, _columns, dimension) is { } divisor
                ? (divisor.Text, group => group.SampleOf(divisor).Moments.Mean.Value)
                : null;
        }

        private FigureRequest ReadStrips(FigureRequest request)
        {
            RefuseIfEmpty(entry[request.Kind]);
            AxisReader.CheckUnits(entry, "x", request.Layout.X, [Dimension.Time]);
            return request with
            {
                Strips = [.. entry[request.Kind].Items.Where(item => item.Kind is not null)
                    .Select(item => StripReader.Read(item, network, models))],
                Bin = entry["bin"].Bin()?.Picoseconds / Duration.PicosecondsPerMillisecond,
            };
        }

        private FigureRequest? ReadTimeCourse(FigureRequest request)
        {
            var trials = new Parameter("trials", Dimension.None, "") { Minimum = 0, IsWhole = true };
            request =
                request with { Trials = [.. (entry["trials"].Numbers(trials) ?? [0]).Select(trial => (long)trial)] };
            return entry["where"].Flag() == false ? null : request;
        }

        private FigureRequest? ReadWeights(FigureRequest request)
        {
            Setting named = entry[request.Kind];
            RefuseIfEmpty(named);
            Projection[] plastic = [.. network.Circuit.Projections.Where(WeightHistogram.Suits)];
            string[] known = [.. network.Circuit.Projections.Select(projection => projection.Name).OfType<string>()];
            List<Projection> shown = [];
            foreach (Setting item in named.Items)
            {
                string? name = item.Word(known, "named projection");
                shown.AddRange(plastic.Where(projection => projection.Name == name));
                if (name is not null && !shown.Exists(projection => projection.Name == name))
                {
                    item.Refuse(
                        $"No plasticity rule changes the weights of '{name}'.",
                        "Give it a rule such as stdp-additive, or name another projection.");
                }
            }

            AxisReader.CheckUnits(entry, "x", request.Layout.X, [.. shown.Select(one => one.WeightDimension)]);
            AxisReader.CheckUnits(entry, "y", request.Layout.Y, [Dimension.None]);
            request = request with { Projections = [.. shown.Select(projection => projection.Name!).Distinct()] };
            return entry["where"].Flag() == false ? null : request;
        }

        private FigureRequest ReadAcrossTrials(FigureRequest request)
        {
            Setting[] items = [.. entry[request.Kind].Items.Where(item => item.Kind is not null)];
            Strip[] strips = [.. items.Zip(request.Strips, ReadOrder)];
            FigureLayout layout = request.Layout;
            if (layout.Series.Count > 0 && strips.Any(strip => strip.Variable == Strip.HeatMap))
            {
                entry["series"].Refuse(
                    "A heat map cannot show several series at once.", "Write 'panels' in place of 'series'.");
            }

            return request with
            {
                Strips = strips,
                Align = ReadOneValue(entry["align"], Dimension.Time),
                Filter = Observable.ReadCondition(entry["where"], _columns),
                Groupings = _groupings,
            };
        }

        private Strip ReadOrder(Setting item, Strip strip)
        {
            if (item.Kind != Strip.Psth && strip.Slices.Count > 1)
            {
                item.Refuse(
                    $"Across trials, '{item.Kind}' takes one population or slice.", "Give each a strip of its own.");
            }

            return item.Kind switch
            {
                Strip.HeatMap => strip with
                {
                    Sort = item["sort"].Word() ?? strip.Sort,
                    IsNormalised = item["normalise"].Flag() ?? strip.IsNormalised,
                },
                Strip.Raster => strip with { SortBy = ReadOneValue(item["sort_by"], null) },
                _ => strip,
            };
        }

        private Observable? ReadOneValue(Setting setting, Dimension? dimension)
        {
            Observable? value = setting.IsGiven ? Observable.Read(setting, _columns, dimension) : null;
            if (value?.Width > 1)
            {
                setting.Refuse(
                    $"'{value.Text}' has {value.Width} values in a trial.",
                    $"Name one, such as {_columns[value.Columns[0]].Name}.");
            }

            return value;
        }

        private static void RefuseIfEmpty(Setting list)
        {
            if (list is { IsList: true, Items: [] })
            {
                list.Refuse($"'{list.Name}' lists nothing to draw.", "Name at least one thing.");
            }
        }
    }
}
