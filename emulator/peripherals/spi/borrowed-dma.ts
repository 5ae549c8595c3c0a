/** SPI3's DMA engine, as the ADC and the DAC borrow it. They set the pace, and it raises SPI3's DMA interrupts. */
export interface BorrowedDma {
  /** Stores bytes through the receive list, and says how many fitted. The rest are lost. */
  store(data: Uint8Array): number;
  /** Ends a frame: marks the present receive descriptor as EOF and raises IN_SUC_EOF. */
  endFrame(): void;
  /** Up to `limit` bytes from the transmit list: fewer, or none, once it has ended or while it is stopped. */
  fetch(limit: number): Uint8Array;
  /** Called when firmware starts or restarts either list. */
  onStart(listener: () => void): void;
}

/** What `addBusBlocks` lends to other blocks. */
export interface BusPorts {
  readonly spi3Dma: BorrowedDma;
}
