import { range } from '../chip/pads';
import { SPI2, SPI3 } from '../chip/registers/spi';
import type { BusPorts } from '../peripherals/spi/borrowed-dma';
import type { TwoWaySignal } from '../peripherals/spi/ports';
import { Spi } from '../peripherals/spi/spi';
import type { Backbone } from './backbone';
import type { BaseBlocks } from './base-blocks';

const SPI_CONTROLLERS = [
  { block: SPI2, number: 2, prefix: 'FSPI', lines: ['D', 'Q', 'WP', 'HD', 'IO4', 'IO5', 'IO6', 'IO7'], selects: 6 },
  { block: SPI3, number: 3, prefix: 'SPI3_', lines: ['D', 'Q'], selects: 3 },
] as const;

const twoWay = ({ signals }: Backbone, name: string): TwoWaySignal => ({
  input: signals.input(name),
  output: signals.output(name),
});

function addSpi(backbone: Backbone, controller: (typeof SPI_CONTROLLERS)[number]): Spi {
  const { block, number, prefix, lines, selects } = controller;
  const { sim, signals, interrupts, clocks } = backbone;
  const spi = new Spi(block, sim, {
    apb: clocks.apb,
    memory: backbone.dma,
    reachesPsram: block === SPI2,
    pins: {
      clock: twoWay(backbone, `${prefix}CLK`),
      data: lines.map((line) => twoWay(backbone, prefix + line)),
      selects: range(0, selects - 1).map((n) => signals.output(`${prefix}CS${n}`)),
      slaveSelect: signals.input(`${prefix}CS0`),
    },
    interrupt: interrupts.line(`SPI_INTR_${number}`),
    dmaInterrupt: interrupts.line(`SPI${number}_DMA_INT`),
  });
  backbone.system.control(`${block.name}_DMA`, spi.dma);
  return backbone.attach(spi);
}

/** SPI2, SPI3, I2S, TWAI and dedicated GPIO. */
export function addBusBlocks(backbone: Backbone, _base: BaseBlocks): BusPorts {
  const [, spi3] = SPI_CONTROLLERS.map((controller) => addSpi(backbone, controller));
  return { spi3Dma: spi3.dma.borrowed };
}
