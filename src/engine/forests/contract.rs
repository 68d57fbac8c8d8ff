use super::{Branch, DEFICIT, EXCESS, Forests, Level, Which};
use crate::engine::auto::tuning::LEVEL_STEP;
use crate::engine::contract::is_checked;
use crate::network::{ArcId, Network, outward, signed};
use crate::number::Word;

impl Forests {
    /// Between two scans:
    ///
    /// 1. The roots are exactly the nodes with an imbalance, each in the forest of its kind.
    /// 2. Any other node of a forest has its parent there, over an arc that has room for flow, unless an edit
    ///    has closed that.
    /// 3. A node that has been scanned has no open arc that leads out of its forest, outward.
    ///
    /// So the pseudoflow is blocked when either forest has no pending node. An edit to the network can
    /// restore these locally. Outside a repair there is one more, which makes levels bound distances from
    /// below, and so gives the polynomial bound:
    ///
    /// 4. A parent's level is lower than its child's, and no open arc of a scanned node leads more than
    ///    [`LEVEL_STEP`] levels outward.
    #[inline]
    pub(super) fn check_contract<W: Word>(&self, network: &Network<W>) {
        if is_checked(network.size()) {
            self.check_forest::<EXCESS, W>(network);
            self.check_forest::<DEFICIT, W>(network);
        }
    }

    fn check_forest<const SIDE: Which, W: Word>(&self, network: &Network<W>) {
        let open = network.residuals.open();
        for node in self.branch.nodes() {
            let (level, Branch { parent, arc, .. }) = (self.level::<SIDE>(node), self.branch[node]);
            let is_root = level > 0 && parent == node;
            assert_eq!(
                is_root,
                signed::<SIDE, W>(network.imbalance[node]) > W::ZERO,
                "roots and imbalances differ"
            );
            assert_eq!(Level::from(self.sign[node]), self.branch[node].level.signum());
            if level > 0 && !is_root {
                let above = self.level::<SIDE>(parent);
                let is_linked =
                    if arc == ArcId::NONE { self.has_closed_arcs } else { open.contains(arc) };
                assert!(above > 0 && is_linked, "a node has lost its way to the root");
                assert!(above < level || self.is_repairing(), "a parent is not above its child");
            }
            let arcs = if level > 0 && self.scanned[node] { network.index.arcs(node) } else { &[] };
            for entry in arcs.iter().filter(|entry| open.contains(outward::<SIDE>(entry.arc))) {
                let below = self.level::<SIDE>(entry.head);
                assert!(below > 0, "an open arc leaves a scanned node's forest");
                assert!(
                    below - level <= LEVEL_STEP || self.is_repairing(),
                    "an open arc skips levels"
                );
            }
        }
    }
}
